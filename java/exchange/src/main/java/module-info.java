/** Reads points and the toolbox's tables, and writes CSV, MATLAB and C files. */
@SuppressWarnings({"module", "requires-automatic"}) // MFL has a module name but no descriptor.
module foreguard.exchange {
  requires transitive foreguard.synthesis;
  requires com.fasterxml.jackson.core;
  requires org.apache.commons.csv;
  requires us.hebi.matlab.mat.mfl.core;
  requires static org.jspecify;

  exports foreguard.exchange;
  exports foreguard.internal.output to
      foreguard.simulation,
      foreguard.plot,
      foreguard.cli;
  exports foreguard.internal.points to
      foreguard.cli,
      foreguard.simulation;
}
