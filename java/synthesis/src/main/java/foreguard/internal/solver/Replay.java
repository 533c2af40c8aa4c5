package foreguard.internal.solver;

import foreguard.Problem;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.Tape;
import java.util.Arrays;

/** Simulates a problem in Java, in the user's units. It is immutable. */
final class Replay {
  private final Problem problem;
  private final Tape step;
  private final Tape score;

  Replay(Problem problem) {
    this.problem = problem;
    int states = problem.model().states().size();
    int inputs = problem.model().inputs().size();
    var formulas = new Formulas(problem);
    Graph graph = formulas.graph;
    int[] x = formulas.inputs(0, states);
    int[][] path =
        formulas.substeps(x, formulas.inputs(states, inputs), problem.substeps(), Graph.Mode.EXACT);
    step = Tapes.compile(graph, states + inputs, path[path.length - 1]);
    score = Tapes.compile(graph, states + 1, new int[] {formulas.score(x, graph.input(states))});
  }

  double[] step(double[] state, double[] input) {
    return Evaluator.run(step, state, input);
  }

  double score(double[] state, double time) {
    return Evaluator.run(score, state, new double[] {time})[0];
  }

  Trajectory trajectory(double[] state, double[] inputs) {
    int steps = problem.steps();
    int width = problem.model().inputs().size();
    double[] times = new double[steps + 1];
    double[][] states = new double[steps + 1][];
    double[] scores = new double[steps + 1];
    for (int k = 0; k <= steps; k++) {
      times[k] = k * problem.horizon() / steps;
      states[k] =
          k == 0
              ? state.clone()
              : step(states[k - 1], Arrays.copyOfRange(inputs, (k - 1) * width, k * width));
      scores[k] = score(states[k], times[k]);
    }
    return new Trajectory(times, states, scores);
  }
}
