package foreguard.runtime.internal.model;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a problem declares about how its plant may differ from its model.
 *
 * @param constants the bounds of each uncertain constant. The model has it at their middle
 * @param delay the bounds of the time until an input acts, if they are declared
 * @param noise by state, the most by which a measurement errs; NaN where that is not declared
 * @param dynamics to the states' rates from the states, the inputs, these constants, and then the
 *     disturbances if any has a width. Online, the parameters follow
 */
public record Uncertainty(
    List<InputBounds> constants, Optional<InputBounds> delay, List<Double> noise, Tape dynamics) {
  /** Checks that the parts fit each other. */
  public Uncertainty {
    constants = List.copyOf(constants);
    noise = List.copyOf(noise);
    if (noise.size() != dynamics.outputCount()
        || noise.stream().anyMatch(bound -> bound < 0 || bound.isInfinite())
        || delay.filter(bounds -> bounds.min() < 0).isPresent()) {
      throw new InvalidInputException("the bounds of the noise or of the delay are impossible");
    }
  }

  /** As {@link ModelTapes#reordered}, given the new order of the states and inputs together. */
  Uncertainty reordered(int[] both) {
    int[] all =
        IntStream.concat(IntStream.of(both), IntStream.range(both.length, dynamics.inputCount()))
            .toArray();
    return new Uncertainty(
        constants,
        delay,
        IntStream.of(both).limit(noise.size()).mapToObj(noise::get).toList(),
        dynamics.reordered(all, output -> both[output]));
  }

  /** Returns whether it lets the plant differ from the model in anything but the disturbances. */
  public boolean hasWidth() {
    return constants.stream().anyMatch(bounds -> bounds.min() < bounds.max())
        || delay.filter(bounds -> bounds.max() > 0).isPresent()
        || noise.stream().anyMatch(bound -> bound > 0);
  }
}
