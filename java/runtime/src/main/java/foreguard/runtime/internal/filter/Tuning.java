package foreguard.runtime.internal.filter;

import foreguard.runtime.Alpha;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.Plant;
import foreguard.runtime.internal.TableData;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The settings of a filter's conditions.
 *
 * @param alpha the user's alpha; without one, each table gets its own from the slope
 */
public record Tuning(
    double lookahead,
    double period,
    double margin,
    double slope,
    Optional<DoubleUnaryOperator> alpha) {

  /** Returns an alpha that asks no faster recovery from below zero than the table promises. */
  DoubleUnaryOperator alphaFor(TableData table) {
    if (alpha.isPresent()) {
      return alpha.get();
    }
    Plant plant =
        table
            .plant()
            .orElseThrow(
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
