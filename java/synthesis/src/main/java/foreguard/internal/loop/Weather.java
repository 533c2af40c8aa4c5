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
public record Weather(Disturbances disturbances, List<Play> plays, double horizon) {
  /**
   * How one disturbance is played.
   *
   * @param formula from the states, then the time, to its value; without one it is random or worst
   */
  public record Play(boolean random, Optional<Tape> formula) {
    /** Sees each input, and answers with what lowers the barrier most. */
    public static final Play WORST = new Play(false, Optional.empty());

    /** Jumps at random times, to a bound or to anywhere between. */
    public static final Play RANDOM = new Play(true, Optional.empty());
  }

  /** Returns a problem's disturbances, each at its worst. */
  public static Weather worst(Problem problem) {
    Disturbances all = DisturbanceLevels.all(problem.definition().model());
    return new Weather(
        all, Collections.nCopies(all.bounds().size(), Play.WORST), problem.horizon());
  }

  /** Returns the disturbances' names, in order. */
  public List<String> names() {
    return disturbances.bounds().stream().map(InputBounds::name).toList();
  }

  /** Returns the same disturbances, played in other ways. */
  public Weather with(List<Play> others) {
    return new Weather(disturbances, List.copyOf(others), horizon);
  }
}
