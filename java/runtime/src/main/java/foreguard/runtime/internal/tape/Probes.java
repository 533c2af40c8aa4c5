package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.measured.Probe;
import foreguard.runtime.internal.measured.Proximity;
import foreguard.runtime.internal.measured.Sensed;

/**
 * Measures the gaps of a {@link ProbedTape}, and writes them after its arguments. For one thread.
 */
public final class Probes {
  private final Probe[] probes;
  private final int[] firsts;
  private final int arguments;
  private final double[] low;
  private final double[] high;
  private final double[] range = new double[2];
  private TapeFunction poses;
  private IntervalTape bounds;

  /** Prepares the working memory. */
  public Probes(ProbedTape tape) {
    probes = tape.gaps().stream().map(Proximity::newProbe).toArray(Probe[]::new);
    firsts = new int[probes.length];
    for (int k = 1; k < probes.length; k++) {
      firsts[k] = firsts[k - 1] + tape.gaps().get(k - 1).arity();
    }
    arguments = tape.poses().inputCount();
    low = new double[tape.poses().outputCount()];
    high = new double[low.length];
    use(tape.poses());
  }

  /** Takes the poses from a tape that differs only in what it calls. */
  public void use(Tape tape) {
    poses = TapeFunction.compiled(tape);
    bounds = IntervalTape.compiled(tape);
  }

  /** Measures to this from now on, in place of anything of the same name. */
  public void replace(Sensed content) {
    for (Probe probe : probes) {
      probe.replace(content);
    }
  }

  /** Returns the number of gaps. */
  public int count() {
    return probes.length;
  }

  /** Returns the probe of a gap. */
  public Probe get(int gap) {
    return probes[gap];
  }

  /** Returns where a gap's pose starts among the {@link #poses}. */
  public int first(int gap) {
    return firsts[gap];
  }

  /** Returns where a gap stands among the formulas' arguments. */
  public int argument(int gap) {
    return arguments + gap;
  }

  /** Returns the poses of all gaps, in an array that the next call reuses. */
  public double[] poses(double[] values) {
    return poses.values(values);
  }

  /** Completes an array that starts with the arguments, and returns it. */
  public double[] complete(double[] values) {
    if (probes.length > 0) {
      double[] pose = poses(values);
      for (int k = 0; k < probes.length; k++) {
        values[argument(k)] = get(k).at(pose, first(k));
      }
    }
    return values;
  }

  /** Completes the corners of a box. A gap that is more than enough may be given as just enough. */
  public void complete(double[] from, double[] to, double enough) {
    if (probes.length > 0) {
      bounds.bound(from, to);
      for (int i = 0; i < low.length; i++) {
        low[i] = bounds.low(i);
        high[i] = bounds.high(i);
      }
      for (int k = 0; k < probes.length; k++) {
        get(k).bound(low, high, first(k), enough, range);
        from[argument(k)] = range[0];
        to[argument(k)] = range[1];
      }
    }
  }

  /** Returns whether a pose may be undefined somewhere in the last box. */
  public boolean mayBeUndefined() {
    return bounds.mayBeUndefined();
  }
}
