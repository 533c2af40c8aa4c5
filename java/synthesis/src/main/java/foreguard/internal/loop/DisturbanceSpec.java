package foreguard.internal.loop;

import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;

/**
 * A plant's disturbances, which may be none, and how each is chosen.
 *
 * @param model their bounds, and the dynamics that take them after the inputs
 * @param horizon the problem's, which sets their time scale
 */
public record DisturbanceSpec(Disturbances model, List<Strategy> strategies, double horizon) {
  /**
   * How one disturbance is chosen.
   *
   * @param formula from the states, then the time, to its value; without one it is random or worst
   */
  public record Strategy(boolean random, Optional<Tape> formula) {
    /** Sees each input, and answers with what lowers the barrier most. */
    public static final Strategy WORST = new Strategy(false, Optional.empty());

    /** Jumps at random times, to a bound or to anywhere between. */
    public static final Strategy RANDOM = new Strategy(true, Optional.empty());
  }

  /** Returns the disturbances' names, in order. */
  public List<String> names() {
    return model.bounds().stream().map(InputBounds::name).toList();
  }
}
