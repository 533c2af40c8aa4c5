package foreguard.internal.solver;

import foreguard.internal.expr.Inequality;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Derivatives;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Sparse;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Brings a relation of F or U to the scale of the solver's other rows, and keeps its sign.
 *
 * <p>A row is first weighted to a slope of about 1 on its boundary. A small ball such as {@code r^2
 * - d^2} is then far too steep away from it, so {@code 2 g / (1 + sqrt(1 + |g| / knee))} turns it
 * back into the distance {@code r - d}.
 *
 * @param knee infinite for a row that stays straight
 */
record RowScale(double weight, double knee) {
  private static final int NEWTON_STEPS = 24;

  /** A row is bent if it is this many times as steep at the samples as on its boundary. */
  private static final double STEEP = 3;

  /** Guards against a boundary on which the slope vanishes. */
  private static final double STEEPEST = 1000;

  static RowScale ofInput(Inequality relation, ProblemDefinition problem, ScalingSamples samples) {
    TapeFunction slack = Tapes.slacks(problem.model().inputs(), List.of(relation));
    double[] slacks = samples.inputs.stream().mapToDouble(slack).toArray();
    return new RowScale(
        Units.powerOfTwo(1 / ScalingSamples.spread(slacks)), Double.POSITIVE_INFINITY);
  }

  static RowScale ofTerminal(
      Inequality relation, ProblemDefinition problem, ScalingSamples samples, Units units) {
    var probe = new Probe(relation, problem, units);
    double far = probe.median(samples, 0, true);
    double near = probe.median(samples, NEWTON_STEPS, true);
    double size = probe.median(samples, 0, false);
    double steepness = far / near;
    if (!(steepness > STEEP && size > 0)) {
      return new RowScale(Units.powerOfTwo(1 / (near > 0 ? near : far)), Double.POSITIVE_INFINITY);
    }
    double weight = Units.powerOfTwo(Math.min(steepness, STEEPEST) / far);
    return new RowScale(weight, size / (weight * far * far));
  }

  int apply(Graph graph, int row) {
    int weighted = graph.scale(weight, row);
    if (Double.isInfinite(knee)) {
      return weighted;
    }
    int bend = graph.add(Graph.ONE, graph.scale(1 / knee, graph.apply(Op.ABS, weighted)));
    return graph.div(graph.scale(2, weighted), graph.add(Graph.ONE, graph.apply(Op.SQRT, bend)));
  }

  /** Evaluates a relation's slack and slope, in the solver's units of the states. */
  private static final class Probe {
    private final Units units;
    private final int[] columns;
    private final Tape tape;

    Probe(Inequality relation, ProblemDefinition problem, Units units) {
      this.units = units;
      var formulas = new ProblemGraph(problem);
      int[] x = formulas.inputs(0, units.state.length);
      int slack =
          formulas.slack(relation, x, new int[0], formulas.graph.constant(problem.horizon()));
      Sparse gradient = Derivatives.jacobian(formulas.graph, new int[] {slack}, x);
      columns = gradient.columns();
      int[] outputs =
          IntStream.concat(IntStream.of(gradient.nodes()), IntStream.of(slack)).toArray();
      tape = Tapes.compile(formulas.graph, x.length, outputs);
    }

    /** Returns the usual slope, or else |slack|, after Newton steps towards slack = 0. */
    double median(ScalingSamples samples, int newtonSteps, boolean slope) {
      var first = samples.states.stream().limit(24);
      return ScalingSamples.quantile(
          first.mapToDouble(x -> at(x.clone(), newtonSteps, slope)).toArray(), 0.5);
    }

    private double at(double[] state, int newtonSteps, boolean slope) {
      for (int step = 0; ; step++) {
        double[] out = new TapeFunction(tape).apply(state);
        double slack = out[columns.length];
        double square = 0;
        for (int e = 0; e < columns.length; e++) {
          out[e] *= units.state[columns[e]];
          square += out[e] * out[e];
        }
        if (step == newtonSteps) {
          return square > 0 ? (slope ? Math.sqrt(square) : Math.abs(slack)) : Double.NaN;
        }
        for (int e = 0; e < columns.length; e++) {
          state[columns[e]] -= slack * out[e] / square * units.state[columns[e]];
        }
      }
    }
  }
}
