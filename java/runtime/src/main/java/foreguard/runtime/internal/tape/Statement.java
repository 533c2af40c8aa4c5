package foreguard.runtime.internal.tape;

/** One statement of a {@link Program}, which also stands for its result. */
public final class Statement {
  enum Kind {
    CONSTANT,
    /** Reads or writes the entry {@code index} of {@code array}. */
    LOAD,
    STORE,
    /** The JVM's instruction {@code index}. */
    ARITHMETIC,
    /** A static function of doubles. */
    CALL,
    /** The host's operation {@code index}. */
    HOST,
    /**
     * Writes a sine and a cosine to the first two spilled values. Their loads have it as an
     * operand.
     */
    SIN_COS
  }

  final Kind kind;
  final Statement[] operands;
  int array;
  int index;
  double constant;
  Class<?> owner = Math.class;
  String name = "";

  /** Its sine and cosine, once they are recorded. */
  Statement[] sinCos = {};

  /** Whether it must run. */
  boolean isNeeded;

  /** The method that holds it, its local variable there, and its place if it is spilled. */
  int method;

  int local;
  int spill = -1;

  Statement(Kind kind, Statement... operands) {
    this.kind = kind;
    this.operands = operands;
  }

  /** Returns whether its result is kept in a local variable. */
  boolean isVariable() {
    return kind != Kind.CONSTANT && kind != Kind.SIN_COS;
  }

  boolean isConstant() {
    return kind == Kind.CONSTANT;
  }
}
