package foreguard.runtime.internal.constraint;

import java.util.ArrayList;
import java.util.List;

/** Every constraint that a plan must keep. Times {@code ahead} count from the present step. */
public final class ConstraintSet {
  private final List<Obstacle> obstacles = new ArrayList<>();
  private double time;

  /** Adds an obstacle, between steps. */
  public void add(Obstacle obstacle) {
    obstacles.add(obstacle);
  }

  /** Removes the obstacle at a position, between steps. */
  public void remove(int position) {
    obstacles.remove(position);
  }

  /** Returns the number of obstacles. */
  public int size() {
    return obstacles.size();
  }

  /** Returns the obstacle at a position. */
  public Obstacle get(int position) {
    return obstacles.get(position);
  }

  /** Starts a step, whose plans reach over a span of time. The obstacles move on to its time. */
  public void moveTo(double now, double span) {
    time = now;
    for (int i = 0; i < obstacles.size() && Double.isFinite(now); i++) {
      obstacles.get(i).frame().moveTo(now);
      obstacles.get(i).shift().moveTo(now, span);
    }
  }

  /** Tells the constraints the clearance that their next bounds are to prove. */
  public void aimAt(double floor) {
    for (int i = 0; i < obstacles.size(); i++) {
      obstacles.get(i).constraint().aimAt(floor);
    }
  }

  /** Returns the time of the present step. */
  public double time() {
    return time;
  }

  /**
   * Returns an obstacle's shift. One that is defined only for the near future stays as it is now.
   */
  public double shift(Obstacle obstacle, double ahead) {
    return obstacle.shift().ahead(time, ahead);
  }

  /** Returns a number that an obstacle's clearance is not below, in a box and a span of time. */
  public double lowerBound(Obstacle obstacle, double[] low, double[] high, double from, double to) {
    return obstacle.lowerBound(low, high, from, to) + obstacle.shift().least(time, from, to);
  }

  /** Returns h + lambda of an obstacle. */
  public double clearance(Obstacle obstacle, double[] state, double ahead) {
    return obstacle.value(state, ahead) + shift(obstacle, ahead);
  }

  /** Returns the least clearance of all obstacles. */
  public double clearance(double[] state, double ahead) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < obstacles.size(); i++) {
      least = Math.min(least, clearance(obstacles.get(i), state, ahead));
    }
    return least;
  }
}
