package foreguard.runtime;

/** Checks of the numbers that set up a filter. */
final class Numbers {
  private Numbers() {}

  static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InvalidInputException(
          "the filter's %s is %s; give a finite number above 0".formatted(name, value));
    }
    return value;
  }

  static double notNegative(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new InvalidInputException(
          "the filter's %s is %s; give a finite number of at least 0".formatted(name, value));
    }
    return value;
  }
}
