/** Runs scenarios in closed loop, with the safety filter, and fits models to logs. */
@SuppressWarnings("requires-automatic") // Hipparchus declares no modules.
module foreguard.simulation {
  requires transitive foreguard.synthesis;
  requires foreguard.exchange;
  requires hipparchus.core;
  requires hipparchus.optim;
  requires static org.jspecify;

  exports foreguard.simulation;
}
