package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.measured.Proximity;
import java.util.List;

/**
 * Formulas that hold gaps which are measured outside any tape.
 *
 * @param poses from the arguments to the pose of each gap in turn
 * @param formulas from the arguments, and then the gaps, to the results
 */
public record ProbedTape(Tape poses, List<Proximity> gaps, Tape formulas) {
  /** Returns the same, with this function in place of any of the same name that a tape calls. */
  public ProbedTape calling(Measured function) {
    return new ProbedTape(poses.calling(function), gaps, formulas.calling(function));
  }
}
