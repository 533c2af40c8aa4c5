package foreguard.internal.loop;

import foreguard.Problem;
import foreguard.internal.grid.DisturbanceLevels;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.tape.Tape;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * A plant's disturbances, which may be none, and how each is played.
 *
 * @param horizon the problem's, from which the plays take their pace
 */
public record DisturbanceSpec(Disturbances disturbances, List<Strategy> plays, double horizon) {
  /**
   * How one disturbance is played.
   *
   * @param formula from the states, then the time, to its value; without one it is random or worst
   */
  public record Strategy(boolean random, Optional<Tape> formula) {
    /** Sees each input, and answers with what lowers the barrier most. */
    public static final Strategy WORST = new Strategy(false, Optional.empty());

    /** Jumps at random times, to a bound or to anywhere between. */
    public static final Strategy RANDOM = new Strategy(true, Optional.empty());
  }

  /** Returns a problem's disturbances, each at its worst. */
  public static DisturbanceSpec worst(Problem problem) {
    Disturbances all = DisturbanceLevels.all(problem.definition().model());
    return new DisturbanceSpec(
        all, Collections.nCopies(all.bounds().size(), Strategy.WORST), problem.horizon());
  }

  /** Returns the disturbances' names, in order. */
  public List<String> names() {
    return disturbances.bounds().stream().map(InputBounds::name).toList();
  }

  /** Returns the same disturbances, played in other ways. */
  public DisturbanceSpec with(List<Strategy> others) {
    return new DisturbanceSpec(disturbances, List.copyOf(others), horizon);
  }
}
