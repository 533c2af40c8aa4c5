package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.FeedbackWitness;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.online.LiveProblem;

/** A solver that follows one machine, with the points that it sees and the state that it is at. */
final class Track {
  final TrackingSolver solver;
  final SolverWorld world;
  final WarmStart warmStart;
  final double[] state;

  private final Model model;
  private boolean isPlaced;

  Track(LiveProblem live, ProblemDefinition problem, TrackingSolver solver, TerminalSet refuge) {
    this.solver = solver;
    model = live.predictor.model();
    world = new SolverWorld(live, problem, solver);
    warmStart = new WarmStart(solver, refuge, live);
    state = live.predictor.newState();
  }

  /** Learns that what the solver knows is of no more use. */
  void lose() {
    isPlaced = false;
  }

  /** Chooses the points for a new search at the present state, which must follow. */
  void place() {
    world.start(state);
    isPlaced = true;
  }

  /**
   * Moves on to a state, and returns whether the solver's witnesses still bear on it. When an angle
   * wraps round, they move with it, and so does one of the caller's.
   *
   * @param predicted where the last plan would have led
   */
  boolean moveTo(double[] next, double[] predicted, FeedbackWitness held) {
    isPlaced &= !(model.areUnrelated(next, state) && model.areUnrelated(next, predicted));
    for (int i = 0; i < next.length && isPlaced; i++) {
      Axis axis = model.states().get(i);
      double period = axis.max() - axis.min();
      double wrap = axis.isPeriodic() ? period * Math.rint((next[i] - state[i]) / period) : 0;
      if (wrap != 0) {
        solver.shift(i, wrap);
        held.shift(i, wrap);
      }
    }
    copy(next, state);
    if (isPlaced) {
      world.follow(state);
    }
    return isPlaced;
  }
}
