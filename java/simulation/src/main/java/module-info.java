/** Runs scenarios in closed loop, with the safety filter. */
module foreguard.simulation {
  requires transitive foreguard.synthesis;
  requires foreguard.exchange;
  requires static org.jspecify;

  exports foreguard.simulation;
}
