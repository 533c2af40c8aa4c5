package foreguard;

import static foreguard.Expr.cos;
import static foreguard.Expr.sin;

import foreguard.internal.problem.Rules;

/** Usual relations for a terminal set F. */
public final class TerminalSets {
  private TerminalSets() {}

  /**
   * Returns {@code h >= delta + eps}. If the system can loiter from any state while h falls by at
   * most eps, this lies in an invariant set on which {@code h >= delta}. For a vehicle whose h is a
   * distance, eps is {@link Turning#loiterDistance}.
   */
  public static Relation clearOf(Expr constraint, double delta, double eps) {
    Rules.positive("delta", delta);
    Rules.atLeast("eps", eps, 0);
    return constraint.atLeast(delta + eps);
  }

  /**
   * Returns {@code x cos(heading) + y sin(heading) >= 0}: the vehicle points away from the origin.
   * With a least distance from the origin it makes F invariant, so {@link Reach#END} is exact.
   */
  public static Relation headingAway(Expr x, Expr y, Expr heading) {
    return x.times(cos(heading)).plus(y.times(sin(heading))).atLeast(0);
  }
}
