package foreguard.internal.symbolic;

import foreguard.runtime.internal.measured.Curve;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.Measured;

/**
 * A derivative of a map or a lookup, which steers the solver. No value rests on it.
 *
 * <p>A map's is that of its {@link MapSpline}, but the solver's rows keep the map's own values. A
 * job ends when its bound meets its witness's value, and with the spline's values in the rows the
 * two would never meet on a ridge.
 *
 * @param byX how often it is differentiated by its first argument
 */
public record Slope(Measured source, int byX, int byY) implements Measured {
  /** Returns the derivative by argument i of a function. */
  static Slope derivative(Measured function, int i) {
    Slope base = function instanceof Slope slope ? slope : new Slope(function, 0, 0);
    return new Slope(base.source, base.byX + 1 - i, base.byY + i);
  }

  /** Returns whether this is taken to be 0 everywhere. */
  boolean vanishes() {
    return source.arity() == 1 ? byX > 1 || byY > 0 : byX + byY > 2;
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public int arity() {
    return source.arity();
  }

  @Override
  public double at(double x, double y) {
    if (source instanceof Curve curve) {
      return curve.slope(x);
    }
    return MapSpline.at((DistanceMap) source, x, y, byX, byY);
  }

  @Override
  public void bound(double xLow, double xHigh, double yLow, double yHigh, double[] range) {
    range[0] = Double.NEGATIVE_INFINITY;
    range[1] = Double.POSITIVE_INFINITY;
  }

  @Override
  public double roughness(double xLow, double xHigh, double yLow, double yHigh, double pairs) {
    return Double.POSITIVE_INFINITY;
  }
}
