package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.fallback.Braking;

/**
 * The line along which a robot would brake, and how a command moves it. At the share s of the line,
 * the joints are at {@code q + s (L + T / 2) v}. L is the look-ahead, and T is a smooth bound on
 * the time to stop, so the line goes a little further than the fallback does.
 */
final class BrakingPath {
  /** The state at the present share, and how far each joint's place there may move. */
  final double[] state;

  final double[] moves;

  private final double lookahead;
  private final int joints;
  private final double[] decelerations;
  private final double[] start;

  /** T, which is the 4-norm of the joints' own times to stop, and its slopes by the speeds. */
  private double stopping;

  private final double[] bySpeed;
  private double share;

  /** Under velocity control, the line is one point, and the joints move by their inputs. */
  BrakingPath(Braking braking, int states, double lookahead, double[] fastest) {
    this.lookahead = lookahead;
    joints = braking.joints();
    decelerations = braking.decelerations().stream().mapToDouble(value -> value).toArray();
    state = new double[states];
    start = new double[states];
    bySpeed = new double[joints];
    moves = new double[joints];
    for (int j = 0; j < joints; j++) {
      moves[j] = lookahead * fastest[j];
    }
  }

  /**
   * Starts at a state, and returns the time in which the line would be run at the present speed.
   */
  double begin(double[] from) {
    copy(from, start);
    double sum = 0;
    for (int j = 0; j < decelerations.length; j++) {
      double time = start[joints + j] / decelerations[j];
      sum += time * time * time * time;
    }
    stopping = Math.sqrt(Math.sqrt(sum));
    for (int j = 0; j < decelerations.length; j++) {
      double part = stopping > 0 ? start[joints + j] / decelerations[j] / stopping : 0;
      bySpeed[j] = part * part * part / decelerations[j];
    }
    return decelerations.length == 0 ? 0 : lookahead + stopping / 2;
  }

  /** Moves to a share of the line. A last state beyond the joints' is the time. */
  void moveTo(double along) {
    share = along;
    copy(start, state);
    double length = lookahead + stopping / 2;
    for (int j = 0; j < decelerations.length; j++) {
      double speed = start[joints + j];
      state[j] += share * length * speed;
      state[joints + j] = Math.sqrt(1 - share) * speed;
      moves[j] =
          lookahead * Math.abs(speed)
              + (leverage() + share * lookahead * stopping / 2) * decelerations[j];
    }
    for (int i = joints + decelerations.length; i < state.length; i++) {
      state[i] += share * (lookahead + stopping);
    }
  }

  private double leverage() {
    return lookahead * (lookahead / 2 + share * (lookahead + stopping / 2));
  }

  /**
   * Returns by how much a function with some slopes there would change in the look-ahead, if the
   * driven rates were 0. Writes what each of those rates adds.
   */
  double change(double[] slopes, double[] byRate) {
    double approach = 0;
    for (int j = 0; j < decelerations.length; j++) {
      approach += slopes[j] * start[joints + j];
    }
    for (int j = 0; j < joints; j++) {
      byRate[j] =
          decelerations.length == 0
              ? lookahead * slopes[j]
              : leverage() * slopes[j]
                  + lookahead * share * approach * bySpeed[j] / 2
                  + lookahead * Math.sqrt(1 - share) * slopes[joints + j];
    }
    boolean isTimed = state.length > joints + decelerations.length;
    return lookahead * (approach + (isTimed ? slopes[state.length - 1] : 0));
  }
}
