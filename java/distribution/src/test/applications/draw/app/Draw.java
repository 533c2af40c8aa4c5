package app;

import foreguard.plot.Figure;
import foreguard.plot.RunPlot;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.nio.file.Path;

/** Simulates a scenario and draws its run. */
public final class Draw {
  public static void main(String[] args) throws Exception {
    Simulation simulation = Simulation.of(Scenario.load(Path.of(args[0])));
    Run run = simulation.run();
    run.saveCsv(Path.of(args[1], "run.csv"));
    Figure figure = RunPlot.of(run, simulation.runUnfiltered()).path();
    figure.save(Path.of(args[1], "run.png"));
    figure.save(Path.of(args[1], "run.svg"));
  }
}
