package foreguard.runtime.internal.fallback;

import foreguard.runtime.internal.tape.Tape;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a machine does when in doubt: a feedback law that brings it to a {@link SteadyMotion}, with
 * its timing in one filter.
 *
 * @param law from the states, and then any parameters, to the inputs
 * @param span the periods for which each of its inputs is held in a plan
 * @param knots the most such inputs that a plan has
 * @param reach the longest time for which a command can be taken as constant, since no input then
 *     throws a state across its range
 * @param rests whether it stops the machine, and does not circle or hold a course
 * @param trim a motion in which it has been seen to settle
 * @param braking present for a robot. Its law takes, after the parameters, the gain less 1 of each
 *     rate that an input sets, and then each bias
 */
public record Fallback(
    Tape law,
    StateRoles roles,
    int span,
    int knots,
    double reach,
    boolean rests,
    Optional<Trim> trim,
    Optional<Braking> braking) {
  /** A circle that is seen at points this many radians apart is still closed within its knots. */
  private static final double MOST_TURN = 0.75;

  /** Returns a law that is not timed yet. */
  static Fallback untimed(Tape law, StateRoles roles, int span) {
    return new Fallback(law, roles, span, 0, 0, false, Optional.empty(), Optional.empty());
  }

  /** Returns how many knots of a circle under a constant input may be taken as one; otherwise 1. */
  public int stride(double period) {
    double fastest = 0;
    for (int i = 0; i < roles.count() && trim.isPresent(); i++) {
      if (roles.isHeading(i)) {
        fastest = Math.max(fastest, 2 * Math.PI * Math.abs(trim.get().rates()[i]) / roles.width(i));
      } else if (!roles.isPosition(i)) {
        return 1;
      }
    }
    return fastest > 0 ? (int) Math.max(1, MOST_TURN / (fastest * span * period)) : 1;
  }

  /** Returns whether it neither stops the machine nor makes it circle. */
  public boolean holdsCourse() {
    return !rests
        && trim.isPresent()
        && IntStream.range(0, roles.count())
            .noneMatch(i -> roles.isHeading(i) && trim.get().rates()[i] != 0);
  }
}
