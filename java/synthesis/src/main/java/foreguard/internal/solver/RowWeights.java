package foreguard.internal.solver;

import foreguard.Problem;
import foreguard.Relation;
import foreguard.internal.symbolic.Derivatives;
import foreguard.internal.symbolic.Sparse;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.Tape;
import java.util.List;
import java.util.stream.IntStream;

/** Factors that bring the relations of F and U to the scale of the solver's other rows. */
final class RowWeights {
  private static final int NEWTON_STEPS = 24;

  /** A small F may not be weighted above this many times what suits the states far from it. */
  private static final double MOST_BOOST = 32;

  final double[] terminal;
  final double[] input;
  private final Problem problem;
  private final Samples samples;
  private final Units units;

  RowWeights(Problem problem, Samples samples, Units units) {
    this.problem = problem;
    this.samples = samples;
    this.units = units;
    terminal = problem.terminalSet().stream().mapToDouble(this::ofTerminal).toArray();
    input = problem.model().inputConstraints().stream().mapToDouble(this::ofInput).toArray();
  }

  private double ofInput(Relation relation) {
    Tape tape = Tapes.compile(problem.model().inputs(), List.of(relation.slack()));
    double[] slacks = samples.inputs.stream().mapToDouble(u -> Evaluator.run(tape, u)[0]).toArray();
    return Units.powerOfTwo(1 / Samples.spread(slacks));
  }

  /** Gives the relation a slope of about 1 on its boundary, where its multiplier is decided. */
  private double ofTerminal(Relation relation) {
    var formulas = new Formulas(problem);
    int[] x = formulas.inputs(0, units.state.length);
    int slack = formulas.slack(relation, x, new int[0]);
    Sparse gradient = Derivatives.jacobian(formulas.graph, new int[] {slack}, x);
    int[] outputs = IntStream.concat(IntStream.of(gradient.nodes()), IntStream.of(slack)).toArray();
    Tape tape = Tapes.compile(formulas.graph, x.length, outputs);
    int[] columns = gradient.columns();
    double far = medianSlope(tape, columns, 0);
    double near = medianSlope(tape, columns, NEWTON_STEPS);
    return Units.powerOfTwo(1 / (near > far / MOST_BOOST ? near : far / MOST_BOOST));
  }

  private double medianSlope(Tape tape, int[] columns, int newtonSteps) {
    return Samples.quantile(
        samples.states.stream().limit(16).mapToDouble(x -> slope(tape, columns, x.clone(), newtonSteps)).toArray(),
        0.5);
  }

  /** Returns the gradient's norm, in the solver's units, after Newton steps towards slack = 0. */
  private double slope(Tape tape, int[] columns, double[] state, int newtonSteps) {
    for (int step = 0; ; step++) {
      double[] out = Evaluator.run(tape, state);
      double square = 0;
      for (int e = 0; e < columns.length; e++) {
        out[e] *= units.state[columns[e]];
        square += out[e] * out[e];
      }
      if (step == newtonSteps) {
        return square > 0 ? Math.sqrt(square) : Double.NaN;
      }
      for (int e = 0; e < columns.length; e++) {
        state[columns[e]] -= out[columns.length] * out[e] / square * units.state[columns[e]];
      }
    }
  }
}
