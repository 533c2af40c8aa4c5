package foreguard.cli;

import foreguard.exchange.Points;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say at which states to work, and what to print there. */
final class PointOptions {
  @Option(
      names = "--at",
      paramLabel = "STATE=VALUE,...",
      description = "A point, such as x=-10,y=0,psi=pi/2. Repeatable.")
  private List<String> typed = new ArrayList<>();

  @Option(
      names = "--points",
      paramLabel = "FILE.csv",
      description = "A file of points, whose header names the states.")
  private @Nullable Path file;

  @Option(names = "--gradient", description = "Also prints the value's derivative by each state.")
  private boolean gradient;

  boolean gradient() {
    return gradient;
  }

  List<double[]> read(List<String> states, boolean finiteOnly, Terminal terminal)
      throws IOException {
    if (typed.isEmpty() == (file == null)) {
      throw new InvalidInputException(
          "give either --at %s=0 or --points FILE.csv, but not both."
              .formatted(String.join("=0,", states)));
    }
    if (file != null) {
      return finiteOnly
          ? Points.readFinite(file, states, terminal::warn)
          : Points.read(file, states, terminal::warn);
    }
    return typed.stream().map(text -> parse(text, states, finiteOnly)).toList();
  }

  private static double[] parse(String text, List<String> states, boolean finiteOnly) {
    Map<String, Double> values = Assignments.parse("--at", text, states);
    double[] point = new double[states.size()];
    for (int i = 0; i < point.length; i++) {
      Double value = values.get(states.get(i));
      if (value == null) {
        throw new InvalidInputException(
            "--at %s: %s has no value. Give every state: %s."
                .formatted(text, states.get(i), String.join(", ", states)));
      }
      if (finiteOnly && !Double.isFinite(value)) {
        throw new InvalidInputException(
            "--at " + text + ": " + states.get(i) + " is not finite. Give a number.");
      }
      point[i] = value;
    }
    return point;
  }
}
