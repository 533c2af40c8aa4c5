/** The one requirement also gives the runtime. Without this file, the project uses the class path. */
module example {
  requires foreguard.synthesis;
}
