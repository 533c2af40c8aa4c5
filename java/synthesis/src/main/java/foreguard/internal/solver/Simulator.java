package foreguard.internal.solver;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Lowering;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;

/** Simulates a problem in Java, in the user's units. It is immutable. */
final class Simulator {
  private final ProblemDefinition problem;
  private final Tape rates;
  private final Tape score;

  Simulator(ProblemDefinition problem) {
    this.problem = problem;
    int states = problem.model().states().size();
    int inputs = problem.model().inputs().size();
    var formulas = new ProblemGraph(problem);
    Graph graph = formulas.graph;
    int[] x = formulas.inputs(0, states);
    int[] f = formulas.rates(x, formulas.inputs(states, inputs), Lowering.Mode.EXACT);
    rates = Tapes.compile(graph, states + inputs, f);
    score = Tapes.compile(graph, states + 1, new int[] {formulas.score(x, graph.input(states))});
  }

  /** Returns the state after one of the problem's steps, by RK4. */
  double[] step(double[] start, double[] input, int substeps) {
    double dt = problem.horizon() / problem.steps() / substeps;
    double[] state = start.clone();
    double[] stage = Arrays.copyOf(start, rates.inputCount());
    System.arraycopy(input, 0, stage, state.length, input.length);
    double[] slots = rates.newWorkspace();
    double[] rate = new double[state.length];
    double[] sum = new double[state.length];
    for (int n = 0; n < 4 * substeps; n++) {
      rates.evaluate(stage, rate, slots);
      addStage(n % 4, dt, rate, sum, state, stage);
    }
    return state;
  }

  /** Adds a stage's rate to the weighted sum, and moves to the next stage or the next state. */
  private static void addStage(
      int k, double dt, double[] rate, double[] sum, double[] state, double[] stage) {
    for (int i = 0; i < state.length; i++) {
      sum[i] = k == 0 ? rate[i] : sum[i] + (k == 3 ? 1 : 2) * rate[i];
      stage[i] = state[i] + (k == 3 ? dt / 6 * sum[i] : (k == 2 ? dt : dt / 2) * rate[i]);
      state[i] = k == 3 ? stage[i] : state[i];
    }
  }

  double score(double[] state, double time) {
    return new TapeFunction(score).apply(state, new double[] {time})[0];
  }

  double[][] trajectory(double[] state, double[] inputs, int substeps) {
    int width = problem.model().inputs().size();
    double[][] states = new double[problem.steps() + 1][];
    states[0] = state.clone();
    for (int k = 0; k < problem.steps(); k++) {
      states[k + 1] =
          step(states[k], Arrays.copyOfRange(inputs, k * width, (k + 1) * width), substeps);
    }
    return states;
  }
}
