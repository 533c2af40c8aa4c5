package foreguard.runtime.internal.filter;

import foreguard.runtime.InvalidInputException;

/** The check of the arrays that users give a filter. It allocates only if it fails. */
public final class Require {
  private Require() {}

  /** Refuses an array of the wrong length. */
  public static void length(String name, int length, int expected) {
    if (length != expected) {
      throw new InvalidInputException(
          "the filter's %s has %s entries; give %s".formatted(name, length, expected));
    }
  }
}
