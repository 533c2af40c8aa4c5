package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;

/** All that is not within a shape, which makes that shape a fence. */
public record Outside(Region fence) implements Region {
  /** Refuses what is not a plain shape. */
  public Outside {
    if (!(fence instanceof Outline || fence instanceof Solid)) {
      throw new InvalidInputException(
          "only a shape has an outside; give a disc, rectangle, polygon, box or sphere");
    }
  }
}
