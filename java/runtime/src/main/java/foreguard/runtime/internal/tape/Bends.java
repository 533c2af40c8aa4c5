package foreguard.runtime.internal.tape;

/**
 * Tells which operations of f can hide a narrow feature. A polynomial of low degree cannot. So each
 * value has a <em>degree</em> in the states and in the results of the operations that
 * <em>bend</em>: those that are not sums or products, and products of too high a degree. A value
 * that depends on no state has the degree 0.
 */
public final class Bends {
  private static final int HIGHEST_DEGREE = 16;

  private Bends() {}

  /** Returns whether an operation bends, given its operands' degrees, or 0 for those it lacks. */
  public static boolean bends(Op op, int a, int b, int c) {
    return switch (op) {
      case ADD, SUB, NEG -> false;
      case MUL, MUL_ADD, MUL_SUB -> a + b > HIGHEST_DEGREE;
      case DIV -> b > 0;
      default -> a + b + c > 0;
    };
  }

  /** Returns the degree of its result. */
  public static int degree(Op op, int a, int b, int c) {
    return switch (op) {
      case ADD, SUB, NEG -> Math.max(a, b);
      case MUL, MUL_ADD, MUL_SUB, DIV -> Math.max(Math.min(a + b, HIGHEST_DEGREE), c);
      default -> Math.min(1, a + b + c);
    };
  }
}
