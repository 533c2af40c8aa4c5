package foreguard.runtime;

/** Checks of a filter's arguments. None allocates unless it fails. */
final class Require {
  private Require() {}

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

  static void length(String name, int length, int expected) {
    if (length != expected) {
      throw new InvalidInputException(
          "the filter's %s has %s entries; give %s".formatted(name, length, expected));
    }
  }
}
