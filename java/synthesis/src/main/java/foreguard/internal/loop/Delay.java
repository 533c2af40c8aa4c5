package foreguard.internal.loop;

import java.util.List;

/**
 * The time that an input takes to reach a plant. If its bounds differ, it varies within them from
 * step to step.
 *
 * @param firstInput what acts until the first input arrives, once it is moved into U
 */
public record Delay(double min, double max, List<Double> firstInput) {
  /** Returns a delay with other bounds. */
  public Delay between(double shortest, double longest) {
    return new Delay(shortest, longest, firstInput);
  }

  /** Returns the same delay, with another input at first. */
  public Delay startingUnder(List<Double> input) {
    return new Delay(min, max, List.copyOf(input));
  }
}
