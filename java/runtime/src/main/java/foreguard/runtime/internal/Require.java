package foreguard.runtime.internal;

import foreguard.runtime.InvalidInputException;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Checks of a filter's arguments. None allocates unless it fails. */
public final class Require {
  private static final int MAX_PERIODS_OF_DELAY = 10_000;

  private Require() {}

  public static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InvalidInputException(
          "the filter's %s is %s; give a finite number above 0".formatted(name, value));
    }
    return value;
  }

  public static double notNegative(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new InvalidInputException(
          "the filter's %s is %s; give a finite number of at least 0".formatted(name, value));
    }
    return value;
  }

  public static List<String> orderOf(String kind, String[] given, List<String> names) {
    List<String> order = List.of(given);
    if (order.size() != names.size() || !order.containsAll(names)) {
      throw new InvalidInputException(
          "the filter's %s are ordered %s; name each of %s once".formatted(kind, order, names));
    }
    return order;
  }

  public static void length(String name, int length, int expected) {
    if (length != expected) {
      throw new InvalidInputException(
          "the filter's %s has %s entries; give %s".formatted(name, length, expected));
    }
  }

  public static void square(double[][] norm, int inputs) {
    length("list of weights, or matrix P,", norm.length, inputs);
    for (double[] row : norm) {
      length("row of P", row.length, inputs);
    }
  }

  public static DoubleUnaryOperator alpha(DoubleUnaryOperator alpha) {
    double atZero = alpha.applyAsDouble(0);
    if (!(Math.abs(atZero) <= 1e-9 && alpha.applyAsDouble(-1) <= 0 && alpha.applyAsDouble(1) > 0)) {
      throw new InvalidInputException(
          "the filter's alpha does not rise through 0 at 0; give one that does, as 2 * z does");
    }
    return alpha;
  }

  public static double delay(double delay, double period) {
    if (delay > MAX_PERIODS_OF_DELAY * period) {
      throw new InvalidInputException(
          "the filter's delay of %s is over the limit of %s periods; shorten it"
              .formatted(delay, MAX_PERIODS_OF_DELAY));
    }
    return delay;
  }
}
