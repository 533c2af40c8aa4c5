package foreguard;

import static foreguard.Expr.atan;
import static foreguard.Expr.cos;
import static foreguard.Expr.sin;
import static foreguard.Expr.tan;

import foreguard.internal.problem.Rules;
import foreguard.runtime.Axis;

/**
 * The planar systems of Wiltz and Dimarogonas, ready-made. Each takes the grid's axes first. Get
 * their variables with {@link Model#state} and {@link Model#input}. Angles are in radians.
 */
public final class Models {
  private Models() {}

  /** Returns {@code x' = vx, y' = vy}, with each of the inputs vx and vy within ±maxSpeed. */
  public static Model singleIntegrator(Axis x, Axis y, double maxSpeed) {
    return forwardIntegrator(x, y, -maxSpeed, maxSpeed);
  }

  /**
   * Returns a single integrator whose vx is at least minSpeed, so that it may be unable to stop.
   */
  public static Model forwardIntegrator(Axis x, Axis y, double minSpeed, double maxSpeed) {
    Rules.positive("maxSpeed", maxSpeed);
    Model.Builder model = Model.builder();
    model.rate(model.state("x", x), model.input("vx", minSpeed, maxSpeed));
    model.rate(model.state("y", y), model.input("vy", -maxSpeed, maxSpeed));
    return model.build();
  }

  /**
   * Returns {@code x' = vx, y' = vy, vx' = ax, vy' = ay}, with each of the inputs ax and ay within
   * ±maxAcceleration. A speed limit belongs in the problem's constraint.
   */
  public static Model doubleIntegrator(Axis x, Axis y, Axis vx, Axis vy, double maxAcceleration) {
    Rules.positive("maxAcceleration", maxAcceleration);
    Model.Builder model = Model.builder();
    Expr positionX = model.state("x", x);
    Expr positionY = model.state("y", y);
    Expr speedX = model.state("vx", vx);
    Expr speedY = model.state("vy", vy);
    return model
        .rate(positionX, speedX)
        .rate(positionY, speedY)
        .rate(speedX, model.input("ax", -maxAcceleration, maxAcceleration))
        .rate(speedY, model.input("ay", -maxAcceleration, maxAcceleration))
        .build();
  }

  /**
   * Returns the kinematic bicycle, with inputs v and steer, at the point midway between the axles:
   *
   * <pre>
   * x' = v cos(psi + beta),  y' = v sin(psi + beta),  psi' = v cos(beta) tan(steer) / wheelbase
   * </pre>
   *
   * where {@code beta = atan(tan(steer) / 2)}. See also {@link Turning#bicycle}.
   */
  public static Model bicycle(
      Axis x,
      Axis y,
      Axis psi,
      double minSpeed,
      double maxSpeed,
      double wheelbase,
      double maxSteer) {
    Turning.checkBicycle(wheelbase, maxSteer);
    Model.Builder model = Model.builder();
    Expr positionX = model.state("x", x);
    Expr positionY = model.state("y", y);
    Expr heading = model.state("psi", psi);
    Expr v = model.input("v", minSpeed, maxSpeed);
    Expr steer = model.input("steer", -maxSteer, maxSteer);
    Expr beta = atan(tan(steer).dividedBy(2));
    return model
        .rate(positionX, v.times(cos(heading.plus(beta))))
        .rate(positionY, v.times(sin(heading.plus(beta))))
        .rate(heading, v.times(cos(beta)).times(tan(steer)).dividedBy(wheelbase))
        .build();
  }

  /**
   * Returns {@code x' = v cos(psi), y' = v sin(psi), psi' = omega}, with inputs v and omega. See
   * also {@link Turning#unicycle}.
   */
  public static Model unicycle(
      Axis x, Axis y, Axis psi, double minSpeed, double maxSpeed, double maxTurnRate) {
    Rules.positive("maxTurnRate", maxTurnRate);
    Model.Builder model = Model.builder();
    Expr positionX = model.state("x", x);
    Expr positionY = model.state("y", y);
    Expr heading = model.state("psi", psi);
    Expr v = model.input("v", minSpeed, maxSpeed);
    return model
        .rate(positionX, v.times(cos(heading)))
        .rate(positionY, v.times(sin(heading)))
        .rate(heading, model.input("omega", -maxTurnRate, maxTurnRate))
        .build();
  }
}
