package foreguard.runtime.internal.tape;

/**
 * The operations of a {@link Tape}, on the operands a, b and c. Table files and the native
 * evaluator hold the codes, so a code never changes its meaning.
 */
public enum Op {
  ADD(0, 2),
  SUB(1, 2),
  MUL(2, 2),
  DIV(3, 2),
  NEG(4, 1),
  /** {@code a * b + c}, rounded twice. */
  MUL_ADD(5, 3),
  /** {@code c - a * b}, rounded twice. */
  MUL_SUB(6, 3),
  SQRT(7, 1),
  ABS(8, 1),
  /** NaN if either operand is. */
  MIN(9, 2),
  /** NaN if either operand is. */
  MAX(10, 2),
  /** {@code a >= 0 ? b : c}. */
  SELECT(11, 3),
  SIN(12, 1),
  COS(13, 1),
  /** Gives sin a, and also writes cos a to the slot that c names. */
  SIN_COS(14, 1),
  TAN(15, 1),
  ASIN(16, 1),
  ACOS(17, 1),
  ATAN(18, 1),
  /** The angle of the point (b, a). */
  ATAN2(19, 2),
  EXP(20, 1),
  LOG(21, 1),
  TANH(22, 1),
  POW(23, 2),
  /** The map or lookup at (a, b) whose number in {@link Tape#calls} is the constant c. */
  CALL(24, 3);

  private static final Op[] BY_CODE = values();

  private final int code;
  private final int arity;

  Op(int code, int arity) {
    this.code = code;
    this.arity = arity;
  }

  /** Returns whether some operation has this code. */
  public static boolean isCode(int code) {
    return code >= 0 && code < BY_CODE.length;
  }

  /** Returns the operation with this code. */
  public static Op ofCode(int code) {
    return BY_CODE[code];
  }

  /** Returns the number that stands for this operation on a tape. */
  public int code() {
    return code;
  }

  /** Returns how many of a, b and c the operation reads. */
  public int arity() {
    return arity;
  }

  /** Returns the result for these operands. Those beyond the arity are ignored. */
  public double apply(double a, double b, double c) {
    return switch (this) {
      case ADD -> a + b;
      case SUB -> a - b;
      case MUL -> a * b;
      case DIV -> a / b;
      case NEG -> -a;
      case MUL_ADD -> a * b + c;
      case MUL_SUB -> c - a * b;
      case SQRT -> Math.sqrt(a);
      case ABS -> Math.abs(a);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case SELECT -> a >= 0 ? b : c;
      case SIN, SIN_COS -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case ATAN2 -> Math.atan2(a, b);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case TANH -> Math.tanh(a);
      case POW -> Math.pow(a, b);
      case CALL -> throw new IllegalStateException("only a tape knows what it calls");
    };
  }
}
