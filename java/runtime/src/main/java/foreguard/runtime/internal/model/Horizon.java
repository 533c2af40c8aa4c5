package foreguard.runtime.internal.model;

import foreguard.runtime.InvalidInputException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a table's witnesses were cut up: T, its steps of constant input, and RK4 steps in each. */
public record Horizon(double length, int steps, int substeps) {
  private static final int USUAL_SUBSTEPS = 4;
  private static final long MOST_RK4_STEPS = 1_000_000;
  private static final int MOST_HORIZONS_AHEAD = 10;

  /** Checks that the numbers can be those of a problem. */
  public Horizon {
    if (!isPossible(length, steps, substeps)) {
      throw new InvalidInputException(
          "the horizon %s in %s steps of %s substeps is impossible"
              .formatted(length, steps, substeps));
    }
  }

  private static boolean isPossible(double length, double steps, double substeps) {
    return length > 0
        && Double.isFinite(length)
        && Math.min(steps, substeps) >= 1
        && steps * substeps <= MOST_RK4_STEPS;
  }

  /** Finds the horizon in a problem's text, if that gives it and the steps as plain numbers. */
  public static Optional<Horizon> inText(String problem) {
    double length = number("horizon", problem, Double.NaN);
    double steps = number("steps", problem, Double.NaN);
    double substeps = number("substeps", problem, USUAL_SUBSTEPS);
    return isPossible(length, steps, substeps)
        ? Optional.of(new Horizon(length, (int) steps, (int) substeps))
        : Optional.empty();
  }

  /** Reads a top-level key of YAML. JSON's may be indented, and the last of them is taken. */
  private static double number(String key, String text, double otherwise) {
    String start = text.stripLeading().startsWith("{") ? "\"" + key + "\"" : "^" + key;
    String value = " *: *[\"']?(\\d+\\.?\\d*(?:e[-+]?\\d+)?)[\"']? *(?:[#,}]|$)";
    Matcher found = Pattern.compile("(?im)" + start + value).matcher(text);
    double number = otherwise;
    while (found.find()) {
      number = Double.parseDouble(found.group(1));
    }
    return number;
  }

  /** Refuses a filter's times if they are so long that a step would seem to hang. */
  public void requireReach(double lookahead, double period) {
    if (Math.max(lookahead, period) > MOST_HORIZONS_AHEAD * length) {
      throw new InvalidInputException(
          "the filter's %s of %s is over %s times the horizon of %s; shorten it"
              .formatted(
                  lookahead >= period ? "lookahead" : "period",
                  Math.max(lookahead, period),
                  MOST_HORIZONS_AHEAD,
                  length));
    }
  }

  /** Returns the time for which each input is constant. */
  public double step() {
    return length / steps;
  }
}
