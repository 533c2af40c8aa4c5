package foreguard.internal.expr;

import foreguard.runtime.internal.measured.Proximity;
import java.util.List;

/**
 * A gap that is measured and not written out, as that from an outline to a map or a cloud. It is
 * immutable. The operands of its node are the pose. It is generic in the type of a formula only so
 * that it and {@code Node} do not depend on each other.
 */
public interface MeasuredGap<N> {
  /** Returns what the online filter measures. */
  Proximity proximity();

  /** Returns the formula that every tape has in its place. No table's value may rest on more. */
  N standIn(List<N> pose);

  /** Returns whether a whole turn of one number of the pose leaves the gap as it is. */
  boolean isAngle(int operand);

  /** Returns the gap that it takes the least of, from the centres of many spheres; or itself. */
  default MeasuredGap<N> fromPoint() {
    return this;
  }

  /** Returns how a problem file spells it, with {@code {0}}, {@code {1}} and so on for the pose. */
  String spelling();
}
