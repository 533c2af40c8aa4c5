package foreguard.runtime.internal.geometry;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.Tape;

/**
 * A map r that takes any state to one of equal H, on a grid that holds only those.
 *
 * @param map from the states to their images
 * @param derivative from the states x, then a direction d, to Dr(x) d
 */
public record Reduction(Tape map, Tape derivative) {
  /** Checks that the tapes fit each other. */
  public Reduction {
    int states = map.inputCount();
    if (map.outputCount() != states
        || derivative.outputCount() != states
        || derivative.inputCount() != 2 * states) {
      throw new InvalidInputException("the reduction does not give one image for each state");
    }
  }

  /** Returns whether the map leaves a state as it is. */
  public boolean keeps(int state) {
    return map.outputs()[state] == state;
  }
}
