package foreguard.runtime.internal.geometry;

import foreguard.runtime.internal.elementary.SinCos;
import java.util.List;

/**
 * Takes the states of a pose into a frame whose angle is angle + rate * ahead, in place. For one
 * thread.
 */
final class Rotation {
  /** The positions of x and y, then those of each other vector. */
  final int[] pairs;

  private final int heading;
  private double angle;
  private double rate;

  /** The last angle that was used, with its sine and cosine. */
  private double known;

  private double sin;
  private double cos = 1;

  Rotation(PoseStates pose, List<String> states) {
    pairs = pose.pairs().stream().mapToInt(states::indexOf).toArray();
    heading = pose.heading().map(states::indexOf).orElse(-1);
  }

  void set(double newAngle, double newRate) {
    angle = newAngle;
    rate = newRate;
  }

  double rate() {
    return rate;
  }

  void toLocal(double[] state, double ahead) {
    turn(state, -(angle + rate * ahead));
  }

  void toWorld(double[] state) {
    turn(state, angle);
  }

  /** Replaces a box by one that holds all its images, at all times within a span. */
  void toLocal(double[] low, double[] high, double from, double to) {
    double middle = -(angle + rate * (from + to) / 2);
    double swing = Math.abs(rate * (to - from)) / 2;
    prepare(middle);
    for (int k = 0; k < pairs.length; k += 2) {
      int i = pairs[k];
      int j = pairs[k + 1];
      double x = (low[i] + high[i]) / 2;
      double y = (low[j] + high[j]) / 2;
      double centreX = cos * x - sin * y;
      double centreY = sin * x + cos * y;
      double halfX = Math.abs(cos) * (high[i] - x) + Math.abs(sin) * (high[j] - y);
      double halfY = Math.abs(sin) * (high[i] - x) + Math.abs(cos) * (high[j] - y);
      // A further turn by e moves x by at most |x| (1 - cos e) + |y| |sin e|, and y likewise.
      double farX = Math.abs(centreX) + halfX;
      double farY = Math.abs(centreY) + halfY;
      double along = Math.min(2, swing * swing / 2);
      double across = Math.min(1, swing);
      halfX += farX * along + farY * across;
      halfY += farY * along + farX * across;
      low[i] = centreX - halfX;
      high[i] = centreX + halfX;
      low[j] = centreY - halfY;
      high[j] = centreY + halfY;
    }
    if (heading >= 0) {
      low[heading] += middle - swing;
      high[heading] += middle + swing;
    }
  }

  private void turn(double[] state, double by) {
    prepare(by);
    for (int k = 0; k < pairs.length; k += 2) {
      double x = state[pairs[k]];
      double y = state[pairs[k + 1]];
      state[pairs[k]] = cos * x - sin * y;
      state[pairs[k + 1]] = sin * x + cos * y;
    }
    if (heading >= 0) {
      state[heading] += by;
    }
  }

  private void prepare(double by) {
    if (by != known) {
      known = by;
      sin = SinCos.sin(by);
      cos = SinCos.cos(by);
    }
  }
}
