package foreguard.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.Witness;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ModelDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Verifies a witness by simulating its inputs with an integrator of its own. */
final class WitnessOracle {
  private static final double SET_TOLERANCE = 1e-4;
  private static final double VALUE_TOLERANCE = 1e-4;

  /** The states of a witness may be those of the solver's own RK4, if they are close. */
  private static final double STATE_TOLERANCE = 1e-2;

  /** The substeps are doubled until that moves the end of the path by less than this. */
  private static final double CONVERGED = 2e-4;

  private static final int SCORES_A_STEP = 48;

  private final Problem problem;
  private final ModelDefinition model;
  private final Formulas rates;
  private final Formulas constraint;
  private final Formulas terminalSet;
  private final Formulas inputSet;
  private final Formulas alpha;

  private final int leastSubsteps;

  WitnessOracle(Problem problem) {
    this(
        problem,
        problem.definition().scoresAtAllTimes()
            ? SCORES_A_STEP / 2
            : problem.definition().substeps());
  }

  /** The RK4 steps within each step must see every feature, and be a multiple of its checks. */
  WitnessOracle(Problem problem, int leastSubsteps) {
    this.leastSubsteps = leastSubsteps;
    this.problem = problem;
    model = problem.definition().model();
    List<Node> both = Stream.concat(model.states().stream(), model.inputs().stream()).toList();
    rates = new Formulas(both, model.rates());
    constraint = new Formulas(model.states(), List.of(problem.definition().constraint()));
    terminalSet =
        new Formulas(model.states(), Inequality.slacks(problem.definition().terminalSet()));
    inputSet = new Formulas(model.inputs(), Inequality.slacks(model.inputConstraints()));
    Node h = Node.variable("h");
    alpha =
        new Formulas(
            List.of(h), problem.definition().alpha().map(a -> a.apply(h)).stream().toList());
  }

  /** Solves at a state, and returns the value of the witness after verifying it. */
  static double solve(Problem problem, double... state) {
    Witness witness = Synthesis.of(problem).solve(state);
    new WitnessOracle(problem).verify(state, witness);
    return witness.value();
  }

  double constraint(double... state) {
    return constraint.least(state);
  }

  /** Asserts that the inputs stay in U, meet F, and give the witness's states and value. */
  void verify(double[] start, Witness witness) {
    String place = problem.name() + " at " + Arrays.toString(start);
    assertThat(witness.exists()).as("a witness for %s (%s)", place, witness.status()).isTrue();
    double[][] inputs = witness.inputs();
    double[][] states = witness.states();
    assertThat(inputs.length).isEqualTo(problem.steps());
    double step = problem.horizon() / problem.steps();
    int substeps = substepsFor(start, inputs);
    boolean always = problem.definition().scoresAtAllTimes();
    double[] x = start;
    double value = score(x, 0);
    double depthInF = terminalSet.least(x);
    for (int k = 0; k < problem.steps(); k++) {
      assertAllowed(inputs[k], place);
      for (int j = 1; j <= substeps; j++) {
        x = rungeKutta(x, inputs[k], step / substeps);
        if (always || j * problem.definition().checksPerStep() % substeps == 0) {
          value = Math.min(value, score(x, step * (k + (double) j / substeps)));
        }
      }
      for (int i = 0; i < x.length; i++) {
        assertThat(states[k + 1][i])
            .as(place)
            .isCloseTo(x[i], within(STATE_TOLERANCE * (1 + Math.abs(x[i]))));
      }
      double depth = terminalSet.least(x);
      depthInF = problem.definition().reachesAtEnd() ? depth : Math.max(depthInF, depth);
    }
    assertThat(depthInF).as("depth in F for %s", place).isGreaterThanOrEqualTo(-SET_TOLERANCE);
    value = Math.min(value, saturationLevel(problem));
    assertThat(witness.value())
        .as("value for %s", place)
        .isBetween(value - (always ? Tables.TOLERANCE : VALUE_TOLERANCE), value + VALUE_TOLERANCE);
  }

  private int substepsFor(double[] start, double[][] inputs) {
    int substeps = 2 * leastSubsteps;
    double[] coarse = end(start, inputs, leastSubsteps);
    for (int doublings = 0; doublings < 8; doublings++, substeps *= 2) {
      double[] fine = end(start, inputs, substeps);
      double[] last = coarse;
      if (IntStream.range(0, fine.length).allMatch(i -> Math.abs(fine[i] - last[i]) < CONVERGED)) {
        break;
      }
      coarse = fine;
    }
    return substeps;
  }

  private double[] end(double[] start, double[][] inputs, int substeps) {
    double[] x = start;
    for (int j = 0; j < inputs.length * substeps; j++) {
      x = rungeKutta(x, inputs[j / substeps], problem.horizon() / inputs.length / substeps);
    }
    return x;
  }

  private static double saturationLevel(Problem problem) {
    double time = problem.definition().argminTime().orElse(problem.horizon());
    return problem.definition().saturate()
        ? problem.delta().orElseThrow() - problem.gamma() * time
        : Double.POSITIVE_INFINITY;
  }

  private void assertAllowed(double[] input, String place) {
    for (int i = 0; i < input.length; i++) {
      assertThat(input[i]).as(place).isBetween(model.inputMin(i), model.inputMax(i));
    }
    assertThat(inputSet.least(input)).as("U for %s", place).isGreaterThanOrEqualTo(-SET_TOLERANCE);
  }

  private double score(double[] x, double t) {
    double h = constraint(x);
    if (problem.definition().alpha().isPresent()) {
      return h <= 0 ? h + alpha.least(h) * t : h;
    }
    return h - problem.gamma() * t;
  }

  private double[] rungeKutta(double[] x, double[] u, double dt) {
    double[] k1 = rate(x, x, 0, u);
    double[] k2 = rate(x, k1, dt / 2, u);
    double[] k3 = rate(x, k2, dt / 2, u);
    double[] k4 = rate(x, k3, dt, u);
    double[] next = new double[x.length];
    Arrays.setAll(next, i -> x[i] + dt / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
    return next;
  }

  /** Returns f(x + dt slope, u). */
  private double[] rate(double[] x, double[] slope, double dt, double[] u) {
    double[] both = new double[x.length + u.length];
    Arrays.setAll(both, i -> i < x.length ? x[i] + dt * slope[i] : u[i - x.length]);
    return rates.at(both);
  }
}
