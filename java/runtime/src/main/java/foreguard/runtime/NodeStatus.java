package foreguard.runtime;

import java.util.Locale;

/** Where the value at a node of a table came from, or why the node has none. */
public enum NodeStatus {
  /** The solver converged, or the witness reaches h at the node, which nothing can exceed. */
  OPTIMAL(0, true),
  /** The witness was shown to be within the problem's tolerance of its branch's optimum. */
  WITHIN_TOLERANCE(1, true),
  /** The value is the saturation level. */
  SATURATED(2, true),
  /** There is a witness, but the solver did not converge: the value may be needlessly low. */
  FEASIBLE(3, true),
  /** No witness was found, although one may exist. */
  NOT_CONVERGED(4, false),
  /** The search ended short of the terminal set. It is local, so other inputs may reach it. */
  UNREACHABLE(5, false),
  /** The dynamics or the constraint gave NaN or overflowed. */
  INVALID(6, false),
  /** The value was read from another tool's table, and has no witness behind it. */
  IMPORTED(7, true),
  /** Another tool's table had no value here, or no input withstands the disturbances. */
  UNCERTIFIED(8, false),
  /** The value holds under disturbances. It rests on the values around it, not on a witness. */
  ROBUST(9, true);

  private static final NodeStatus[] BY_CODE = values();

  private final byte code;
  private final boolean hasValue;

  NodeStatus(int code, boolean hasValue) {
    this.code = (byte) code;
    this.hasValue = hasValue;
  }

  /** Returns the status with this {@link #code()}. */
  public static NodeStatus ofCode(int code) {
    if (code < 0 || code >= BY_CODE.length) {
      throw new InvalidInputException(
          "%s is not a node status; codes run from 0 to %s".formatted(code, BY_CODE.length - 1));
    }
    return BY_CODE[code];
  }

  /** Returns the number that stands for this status in table files. */
  public byte code() {
    return code;
  }

  /** Returns the name used in files and reports, such as {@code not_converged}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns whether a node with this status has a finite value. The others hold -infinity. */
  public boolean hasValue() {
    return hasValue;
  }
}
