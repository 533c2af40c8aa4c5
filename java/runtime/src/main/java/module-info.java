/** Barrier tables and the safety filter: all that a control loop needs, in pure Java. */
@SuppressWarnings("module") // The modules that see the internals are built after this one.
module foreguard.runtime {
  exports foreguard.runtime;
  exports foreguard.runtime.internal to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.plot,
      foreguard.simulation;
  exports foreguard.runtime.internal.access to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot;
  exports foreguard.runtime.internal.barrier to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot;
  exports foreguard.runtime.internal.file to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.plot;
  exports foreguard.runtime.internal.filter to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation;
  exports foreguard.runtime.internal.plan to
      foreguard.synthesis,
      foreguard.exchange;
  exports foreguard.runtime.internal.search to
      foreguard.synthesis,
      foreguard.exchange;
  exports foreguard.runtime.internal.measured to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.plot;
}
