package foreguard.internal.robot.cover;

import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import java.util.List;

/** A solid sphere. */
public record Ball(Vec centre, double radius) {
  private static final int ITERATIONS = 60;

  /** Returns nearly the least ball around others, by Bădoiu and Clarkson's iteration. */
  static Ball around(List<Ball> balls) {
    Vec centre = balls.get(0).centre;
    var best = new Ball(centre, Double.POSITIVE_INFINITY);
    for (int k = 0; k < ITERATIONS; k++) {
      Ball farthest = balls.get(0);
      double radius = 0;
      for (Ball ball : balls) {
        double reach = centre.distance(ball.centre) + ball.radius;
        if (reach > radius) {
          radius = reach;
          farthest = ball;
        }
      }
      best = radius < best.radius ? new Ball(centre, radius) : best;
      centre = centre.plus(farthest.centre.minus(centre).times(1.0 / (k + 2)));
    }
    return best;
  }

  public Ball moved(Transform rigidly) {
    return new Ball(rigidly.point(centre), radius);
  }

  double gap(Ball other) {
    return centre.distance(other.centre) - radius - other.radius;
  }
}
