/** The command line. A module that requires it reads all of Foreguard. */
module foreguard.cli {
  requires transitive foreguard.exchange;
  requires transitive foreguard.plot;
  requires transitive foreguard.spark;
  requires info.picocli;
  requires static org.jspecify;

  exports foreguard.cli;

  opens foreguard.cli to
      info.picocli;
}
