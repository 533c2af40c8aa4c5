/** Barrier tables and the safety filter: all that a control loop needs, in pure Java. */
@SuppressWarnings("module") // The modules that see the internals are built after this one.
module foreguard.runtime {
  exports foreguard.runtime;
  exports foreguard.runtime.internal to
      foreguard.synthesis,
      foreguard.spark,
      foreguard.cli;
  exports foreguard.runtime.internal.filter to
      foreguard.cli;
  exports foreguard.runtime.internal.file to
      foreguard.synthesis,
      foreguard.spark,
      foreguard.cli;
}
