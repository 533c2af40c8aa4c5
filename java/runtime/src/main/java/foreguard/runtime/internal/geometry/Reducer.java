package foreguard.runtime.internal.geometry;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.grid.AxisScale;
import foreguard.runtime.internal.grid.Interpolator;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;

/**
 * Applies a {@link Reduction}, for one thread and with no allocation. Where the map is undefined,
 * as x / hypot(x, y) is at the origin, a state stands for itself, which is never false.
 */
public final class Reducer {
  /** Rounding may put an image beyond a face by this share of the axis's size. */
  private static final double ROUNDING = 1e-13;

  /** A derivative is taken this share of an axis ahead, so on the right side of a kink or pole. */
  private static final double NUDGE = 1e-10;

  private final TapeFunction map;
  private final TapeFunction derivative;
  private final AxisScale[] scales;
  private final double[] sizes;
  private final double[] image;
  private final double[] arguments;
  private final double[] unit;

  /** Whether the map leaves a state as it is. */
  private final boolean[] kept;

  /** Prepares the working space, for a grid with these axes. */
  public Reducer(Reduction reduction, List<Axis> axes) {
    map = TapeFunction.compiled(reduction.map());
    derivative = TapeFunction.compiled(reduction.derivative());
    scales = axes.stream().map(AxisScale::new).toArray(AxisScale[]::new);
    sizes = axes.stream().mapToDouble(axis -> Math.max(-axis.min(), axis.max())).toArray();
    double largest = Arrays.stream(sizes).filter(size -> size > 0).max().orElse(1);
    Arrays.setAll(sizes, i -> sizes[i] > 0 ? sizes[i] : largest);
    image = new double[sizes.length];
    arguments = new double[2 * sizes.length];
    unit = new double[sizes.length];
    kept = new boolean[sizes.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = reduction.keeps(i);
    }
  }

  /** Returns the image of a state, in an array that the next call reuses. */
  public double[] reduce(double[] state) {
    double[] mapped = map.values(state);
    double[] source = isFinite(state) && isFinite(mapped) ? mapped : state;
    for (int i = 0; i < image.length; i++) {
      boolean touches = scales[i].excess(source[i]) <= rounding(i);
      image[i] = touches ? scales[i].nearest(source[i]) : source[i];
    }
    return image;
  }

  /** Returns how far beyond an axis an image is still taken to be on its face. */
  public double rounding(int axis) {
    return ROUNDING * sizes[axis];
  }

  /** Returns whether the image of a state lies within the axes. */
  public boolean lands(double[] state) {
    reduce(state);
    for (int i = 0; i < image.length; i++) {
      if (!(scales[i].excess(image[i]) <= 0)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the one-sided derivative of H(r(x)) along a direction, or -infinity. */
  public double directionalDerivative(Interpolator table, double[] state, double[] direction) {
    if (table.value(reduce(state)) == Double.NEGATIVE_INFINITY) {
      return Double.NEGATIVE_INFINITY;
    }
    double speed = 0;
    for (int i = 0; i < image.length; i++) {
      speed = Math.max(speed, Math.abs(direction[i]) / sizes[i]);
    }
    if (speed == 0) {
      return 0;
    }
    for (int i = 0; i < image.length; i++) {
      arguments[i] = state[i] + NUDGE * (direction[i] / speed);
      arguments[image.length + i] = direction[i];
    }
    double[] rates = derivative.values(arguments);
    return isFinite(rates)
        ? table.directionalDerivative(reduce(arguments), rates)
        : table.directionalDerivative(state, direction);
  }

  /** Returns the derivative along one state: upwards, or else downwards, or else NaN. */
  public double partialDerivative(Interpolator table, double[] state, int axis) {
    for (int side = 1; side >= -1; side -= 2) {
      unit[axis] = side;
      double slope = directionalDerivative(table, state, unit);
      unit[axis] = 0;
      if (slope > Double.NEGATIVE_INFINITY) {
        return side * slope;
      }
    }
    return scales[axis].cells() == 0 && kept[axis] ? 0 : Double.NaN;
  }

  private boolean isFinite(double[] state) {
    for (int i = 0; i < image.length; i++) {
      if (!Double.isFinite(state[i])) {
        return false;
      }
    }
    return true;
  }
}
