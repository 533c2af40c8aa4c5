package foreguard.runtime.internal.model;

import foreguard.runtime.InvalidInputException;

/** An input or a disturbance, with its bounds. */
public record InputBounds(String name, double min, double max) {
  /** Checks that the bounds are finite and in order. */
  public InputBounds {
    if (!(min <= max && Double.isFinite(max - min))) {
      throw new InvalidInputException(
          "the input %s runs from %s to %s; give finite bounds with min <= max"
              .formatted(name, min, max));
    }
  }

  /** Returns whether the other is its namesake, and within its bounds. */
  public boolean holds(InputBounds other) {
    return name.equals(other.name) && min <= other.min && max >= other.max;
  }
}
