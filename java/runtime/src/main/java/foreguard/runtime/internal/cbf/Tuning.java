package foreguard.runtime.internal.cbf;

import foreguard.runtime.Alpha;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The settings of a filter's conditions.
 *
 * @param substeps RK4 steps in a prediction; 0 for as many as the dynamics need
 * @param reserve the clearance that a new plan keeps
 * @param alpha the user's alpha; without one, each table gets its own from the slope
 * @param recovers whether the filter drives out of a constraint by itself
 * @param watches whether it learns from the errors of its predictions
 */
public record Tuning(
    double lookahead,
    double period,
    double margin,
    double slope,
    int substeps,
    boolean plans,
    double delay,
    double reserve,
    Optional<DoubleUnaryOperator> alpha,
    boolean isSlopeGiven,
    boolean recovers,
    boolean watches) {

  /** The allowance is this many reserves. */
  static final double RESERVES_PER_ALLOWANCE = 3;

  private static final int MOST_PERIODS_OF_DELAY = 10_000;

  /**
   * Returns the delay to start from: the middle of a model's declared bounds, or else the user's.
   */
  public double delayOf(Model model) {
    Optional<InputBounds> declared = model.delay();
    if (declared.isPresent()
        && delay > 0
        && (delay < declared.get().min() || delay > declared.get().max())) {
      throw new InvalidInputException(
          "the filter's delay of %s is outside the problem's uncertainty.delay of %s to %s; leave it out"
              .formatted(delay, declared.get().min(), declared.get().max()));
    }
    double longest = declared.map(InputBounds::max).orElse(delay);
    if (longest > MOST_PERIODS_OF_DELAY * period) {
      throw new InvalidInputException(
          "the filter's delay of %s is over the limit of %s periods; shorten it"
              .formatted(longest, MOST_PERIODS_OF_DELAY));
    }
    return declared.map(bounds -> (bounds.min() + bounds.max()) / 2).orElse(delay);
  }

  /** Returns the same with a share of the reserve. */
  public Tuning reserving(double share) {
    return new Tuning(
        lookahead,
        period,
        margin,
        slope,
        substeps,
        plans,
        delay,
        share * reserve,
        alpha,
        isSlopeGiven,
        recovers,
        watches);
  }

  /** Returns whether a plan's reserve covers a table that overstates by so much. */
  public boolean allowsFor(double overstatement) {
    return !plans || overstatement / RESERVES_PER_ALLOWANCE <= reserve;
  }

  /** Returns the least barrier that counts as safe under disturbances, where it is interpolated. */
  public double allowance() {
    return RESERVES_PER_ALLOWANCE * reserve;
  }

  /** Returns an alpha that asks no faster recovery from below zero than the problem promises. */
  public DoubleUnaryOperator alphaFor(Optional<ModelTapes> system) {
    if (alpha.isPresent()) {
      return alpha.get();
    }
    ModelTapes plant =
        system.orElseThrow(
            () ->
                new InvalidInputException(
                    "the table does not hold its gamma; give the filter an alpha"));
    if (plant.alpha().isEmpty()) {
      return Alpha.saturating(slope, plant.gamma());
    }
    var chosen = new TapeFunction(plant.alpha().get());
    return z -> z >= 0 ? slope * z : chosen.applyAsDouble(z);
  }
}
