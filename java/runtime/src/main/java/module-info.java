/** Barrier tables and the safety filter: all that a control loop needs, in pure Java. */
@SuppressWarnings("module") // The modules that see the internals are built after this one.
module foreguard.runtime {
  exports foreguard.runtime;
  exports foreguard.runtime.internal.algebra to
      foreguard.synthesis,
      foreguard.simulation;
  exports foreguard.runtime.internal.arm to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.robot;
  exports foreguard.runtime.internal.backup to
      foreguard.synthesis;
  exports foreguard.runtime.internal.cbf to
      foreguard.synthesis,
      foreguard.exchange;
  exports foreguard.runtime.internal.constraint to
      foreguard.synthesis,
      foreguard.exchange;
  exports foreguard.runtime.internal.fallback to
      foreguard.synthesis,
      foreguard.exchange;
  exports foreguard.runtime.internal.filter to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation;
  exports foreguard.runtime.internal.geometry to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot;
  exports foreguard.runtime.internal.grid to
      foreguard.synthesis,
      foreguard.exchange;
  exports foreguard.runtime.internal.measured to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot,
      foreguard.robot;
  exports foreguard.runtime.internal.model to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot;
  exports foreguard.runtime.internal.online to
      foreguard.synthesis,
      foreguard.exchange;
  exports foreguard.runtime.internal.proximity to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.robot;
  exports foreguard.runtime.internal.search to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation;
  exports foreguard.runtime.internal.storage to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot;
  exports foreguard.runtime.internal.table to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot;
  exports foreguard.runtime.internal.tape to
      foreguard.synthesis,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot,
      foreguard.robot;
  exports foreguard.runtime.internal.value to
      foreguard.synthesis,
      foreguard.exchange;
  exports foreguard.runtime.internal.verifier to
      foreguard.synthesis;

  uses foreguard.runtime.BarrierTable.Loader;
  uses foreguard.runtime.SafetyFilter.Factory;

  provides foreguard.runtime.BarrierTable.Loader with
      foreguard.runtime.internal.table.GridTable.Provider;
  provides foreguard.runtime.SafetyFilter.Factory with
      foreguard.runtime.internal.filter.TableFilterBuilder.Provider;
}
