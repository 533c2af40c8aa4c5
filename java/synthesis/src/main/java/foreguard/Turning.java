package foreguard;

import foreguard.internal.problem.Rules;

/** A vehicle's tightest circle, from which its terminal set and its Tbar follow. */
public final class Turning {
  private final double radius;
  private final double maxSpeed;

  private Turning(double radius, double maxSpeed) {
    Rules.positive("maxSpeed", maxSpeed);
    this.radius = radius;
    this.maxSpeed = maxSpeed;
  }

  /** For {@link Models#bicycle}: {@code R = wheelbase / (cos(beta) tan(maxSteer))}. */
  public static Turning bicycle(double maxSpeed, double wheelbase, double maxSteer) {
    checkBicycle(wheelbase, maxSteer);
    double beta = Math.atan(Math.tan(maxSteer) / 2);
    return new Turning(wheelbase / (Math.cos(beta) * Math.tan(maxSteer)), maxSpeed);
  }

  /** For {@link Models#unicycle}: {@code R = minSpeed / maxTurnRate}, or 0 if it can stop. */
  public static Turning unicycle(double minSpeed, double maxSpeed, double maxTurnRate) {
    Rules.positive("maxTurnRate", maxTurnRate);
    Rules.require(minSpeed <= maxSpeed, "minSpeed", "it is above maxSpeed; swap them");
    return new Turning(Math.max(0, minSpeed) / maxTurnRate, maxSpeed);
  }

  static void checkBicycle(double wheelbase, double maxSteer) {
    Rules.positive("wheelbase", wheelbase);
    Rules.require(
        maxSteer > 0 && maxSteer < Math.PI / 2,
        "maxSteer",
        "it is " + maxSteer + "; give an angle in radians, above 0 and below pi/2");
  }

  /** Returns R, the least turning radius. */
  public double radius() {
    return radius;
  }

  /** Returns {@code eps = 2R}: circling keeps the vehicle this close to where it started. */
  public double loiterDistance() {
    return 2 * radius;
  }

  /**
   * Returns the paper's {@code Tbar = pi R / maxSpeed}, the time of half a circle at top speed. It
   * is an estimate for {@link Problem.Builder#argminTime}, which the checks compare with solves.
   */
  public double argminTime() {
    return Math.PI * radius / maxSpeed;
  }
}
