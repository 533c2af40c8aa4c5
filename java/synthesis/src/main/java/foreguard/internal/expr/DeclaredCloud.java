package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;

/**
 * A cloud as a problem knows it, before any points arrive.
 *
 * @param maxAge the time for which its points count
 * @param drift the speed at which a point may stray from its stated velocity
 */
public record DeclaredCloud(String name, double maxAge, double drift) implements Region {
  /** Checks the name and the numbers. */
  public DeclaredCloud {
    Names.checkFunction(name);
    if (!(maxAge > 0 && Double.isFinite(maxAge))) {
      throw new InvalidInputException(
          "max_age is %s; give a finite time above 0, such as three of the sensor's periods"
              .formatted(maxAge));
    }
    if (!(drift >= 0 && drift <= 1e9)) {
      throw new InvalidInputException("drift is %s; give a speed from 0 to 1e9".formatted(drift));
    }
    drift += 0.0;
  }
}
