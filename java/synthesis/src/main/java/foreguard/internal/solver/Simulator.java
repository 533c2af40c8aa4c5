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
  private final Tape step;
  private final Tape score;

  Simulator(ProblemDefinition problem, int substeps) {
    this.problem = problem;
    int states = problem.model().states().size();
    int inputs = problem.model().inputs().size();
    var formulas = new ProblemGraph(problem);
    Graph graph = formulas.graph;
    int[] x = formulas.inputs(0, states);
    int[][] path =
        formulas.substeps(x, formulas.inputs(states, inputs), substeps, Lowering.Mode.EXACT);
    step = Tapes.compile(graph, states + inputs, path[path.length - 1]);
    score = Tapes.compile(graph, states + 1, new int[] {formulas.score(x, graph.input(states))});
  }

  double[] step(double[] state, double[] input) {
    return new TapeFunction(step).apply(state, input);
  }

  double score(double[] state, double time) {
    return new TapeFunction(score).apply(state, new double[] {time})[0];
  }

  double[][] trajectory(double[] state, double[] inputs) {
    int width = problem.model().inputs().size();
    double[][] states = new double[problem.steps() + 1][];
    states[0] = state.clone();
    for (int k = 0; k < problem.steps(); k++) {
      states[k + 1] = step(states[k], Arrays.copyOfRange(inputs, k * width, (k + 1) * width));
    }
    return states;
  }
}
