package foreguard.internal.problem;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Reach;
import foreguard.Relation;
import foreguard.Symmetry;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/** What defines H, in continuous time. {@link foreguard.Problem} describes each part. */
public record Mathematics(
    Model model,
    Expr constraint,
    List<Relation> terminalSet,
    Varying varying,
    Reach reach,
    double horizon,
    double gamma,
    Optional<UnaryOperator<Expr>> alpha,
    OptionalDouble delta,
    OptionalDouble argminTime,
    boolean saturate,
    List<Symmetry> symmetries) {

  /** Returns delta - gamma Tbar for a given delta. Below it, the theory promises an ascent. */
  public double ascentLevel(double anyDelta) {
    return anyDelta - gamma * argminTime.orElse(horizon);
  }

  /** Returns the level at which values saturate, or infinity. */
  public double cap() {
    return saturate ? ascentLevel(delta.orElseThrow()) : Double.POSITIVE_INFINITY;
  }
}
