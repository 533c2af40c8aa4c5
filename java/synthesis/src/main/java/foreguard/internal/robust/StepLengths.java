package foreguard.internal.robust;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.ReportText;
import foreguard.internal.modeltapes.ChordBounds;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * For how long the game holds its moves, at each kind of node. A disturbance that is held through a
 * swing of the system cannot push in time with it, so a step spans only a small part of any swing
 * on its way. That is a {@link Resonance} of f's slopes between the nodes, or the turn of an angle
 * on which the disturbances' effect depends.
 */
final class StepLengths {
  /** A step spans so many radians of a swing, which loses 2 % of a resonant amplitude. */
  private static final double PHASE = 0.7;

  /** A step that would have to be shorter than this share of the longest is not taken. */
  private static final double SHORTEST = 1.0 / 64;

  private static final int BLOCK = 256;

  private final Subgrid subgrid;
  private final Tape f;
  private final double longest;

  /** The first and the last input, each with the first and the last case. */
  private final List<double[]> moves;

  /** By kind; empty if every step is the longest. */
  private final float[] lengths;

  /** Measures f, whose arguments lie in a domain, at the nodes that bounds do not clear. */
  StepLengths(
      Subgrid subgrid, Tape f, Domain domain, double[][][] all, double longest, BlockPool pool) {
    this.subgrid = subgrid;
    this.f = f;
    this.longest = longest;
    moves =
        List.of(all[0], all[all.length - 1]).stream()
            .flatMap(answers -> List.of(answers[0], answers[answers.length - 1]).stream())
            .toList();
    int[] angles = IntStream.of(subgrid.axes).filter(axis -> turnsEffect(axis, all[0])).toArray();
    boolean slow = angles.length == 0 && couplingBound(domain) * longest <= PHASE;
    lengths = new float[slow ? 0 : subgrid.kinds];
    float[] frequencies = new float[lengths.length];
    int blocks = (lengths.length + BLOCK - 1) / BLOCK;
    pool.run(blocks, () -> block -> measure(block, angles, frequencies));
    pool.run(blocks, () -> block -> shorten(block, frequencies));
  }

  /** No mode anywhere swings faster than this, since only loops through several states swing. */
  private double couplingBound(Domain domain) {
    var bounds = new ChordBounds(f);
    bounds.moveTo(domain);
    int[] axes = subgrid.axes;
    double[][] slopes = new double[axes.length][axes.length];
    for (int j = 0; j < axes.length; j++) {
      double cell = subgrid.grid.axis(axes[j]).spacing();
      bounds.follow(axes[j], cell);
      for (int i = 0; i < axes.length; i++) {
        slopes[i][j] = i == j ? 0 : bounds.change(axes[i]) / cell;
      }
    }
    return Resonance.spectralRadius(slopes);
  }

  /** Returns whether an axis is an angle along which some disturbance's effect changes. */
  private boolean turnsEffect(int axis, double[][] answers) {
    Axis angle = subgrid.grid.axis(axis);
    var dynamics = new TapeDynamics(f);
    double[][] rates = new double[4][f.outputCount()];
    for (int kind = 0; angle.isPeriodic() && kind < subgrid.kinds; kind++) {
      double[] state = subgrid.state(kind);
      for (int k = 0; k < rates.length; k++) {
        state[axis] += k == 2 ? angle.spacing() : 0;
        dynamics.evaluate(
            state, answers[k % 2 == 0 ? 0 : 1 + kind % (answers.length - 1)], rates[k]);
      }
      for (int i = 0; i < f.outputCount(); i++) {
        double mixed = rates[0][i] - rates[1][i] - rates[2][i] + rates[3][i];
        if (Math.abs(mixed) > 1e-9 * (Math.abs(rates[0][i]) + Math.abs(rates[1][i]) + 1)) {
          return true;
        }
      }
    }
    return false;
  }

  private double measure(int block, int[] angles, float[] frequencies) {
    var dynamics = new TapeDynamics(f);
    double[] rate = new double[f.outputCount()];
    double[][] known = {};
    double frequency = 0;
    for (int kind = block * BLOCK; kind < Math.min(lengths.length, (block + 1) * BLOCK); kind++) {
      double[] state = subgrid.state(kind);
      double most = 0;
      for (double[] move : moves) {
        double[][] slopes = slopes(dynamics, state, move);
        frequency = Arrays.deepEquals(slopes, known) ? frequency : Resonance.frequency(slopes);
        known = slopes;
        most = Math.max(most, frequency);
        dynamics.evaluate(state, move, rate);
        for (int axis : angles) {
          Axis angle = subgrid.grid.axis(axis);
          double turning = 2 * Math.PI * Math.abs(rate[axis]) / (angle.max() - angle.min());
          most = turning > most ? turning : most;
        }
      }
      frequencies[kind] = (float) most;
    }
    return 0;
  }

  /** Returns f's slopes across a cell's width, rounded so that those of a linear f are equal. */
  private double[][] slopes(TapeDynamics dynamics, double[] state, double[] move) {
    int[] axes = subgrid.axes;
    double[][] slopes = new double[axes.length][axes.length];
    double[] before = new double[state.length];
    double[] after = new double[state.length];
    for (int j = 0; j < axes.length; j++) {
      double cell = subgrid.grid.axis(axes[j]).spacing();
      double[] near = state.clone();
      near[axes[j]] -= cell / 2;
      dynamics.evaluate(near, move, before);
      near[axes[j]] += cell;
      dynamics.evaluate(near, move, after);
      for (int i = 0; i < axes.length; i++) {
        slopes[i][j] = (float) ((after[axes[i]] - before[axes[i]]) / cell);
      }
    }
    return slopes;
  }

  /** Follows each move in pieces, until it has spanned the phase. */
  private double shorten(int block, float[] frequencies) {
    var integrator = new RungeKutta(new TapeDynamics(f), f.outputCount());
    for (int kind = block * BLOCK; kind < Math.min(lengths.length, (block + 1) * BLOCK); kind++) {
      double length = longest;
      for (double[] move : moves) {
        double[] state = subgrid.state(kind);
        double time = 0;
        for (double left = PHASE; time < length; ) {
          double frequency = frequencies[subgrid.nearest(state)];
          double piece = Math.min(longest / 4, PHASE / 4 / frequency);
          if (frequency * piece >= left) {
            length = Math.min(length, time + left / frequency);
            break;
          }
          integrator.step(state, move, piece);
          left -= frequency * piece;
          time += piece;
        }
      }
      lengths[kind] = (float) (length / longest);
    }
    return 0;
  }

  /** Returns the length of a step, or NaN where none can be taken. */
  double at(int kind) {
    return lengths.length == 0
        ? longest
        : lengths[kind] < SHORTEST ? Double.NaN : lengths[kind] * longest;
  }

  /** Returns the length of the shortest step that is taken. */
  double shortest() {
    return IntStream.range(0, lengths.length)
        .mapToDouble(this::at)
        .filter(Double::isFinite)
        .min()
        .orElse(longest);
  }

  /** Says where no step is taken, and what to change. */
  Optional<String> warning() {
    return IntStream.range(0, lengths.length)
        .boxed()
        .min((one, other) -> Float.compare(lengths[one], lengths[other]))
        .filter(kind -> lengths[kind] < SHORTEST)
        .map(
            kind ->
                sentence(
                    "the system swings too fast for the problem's steps, as near %s, so the table"
                        + " has no values there; use at least %s times as many steps",
                    ReportText.state(ReportText.named(subgrid.grid.names(), subgrid.state(kind))),
                    (long) Math.ceil(SHORTEST / lengths[kind])));
  }
}
