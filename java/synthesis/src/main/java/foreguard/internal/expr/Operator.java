package foreguard.internal.expr;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a {@link Node} computes. HYPOT, MIN and MAX take two or more operands. */
public enum Operator {
  CONSTANT("", 0),
  VARIABLE("", 0),
  /** A map or a lookup, which {@link Node#function} gives. */
  CALL("", 0),
  /** A gap at a pose, which {@link Node#gap} gives. */
  GAP("", 0),
  ADD("+", 2),
  SUB("-", 2),
  MUL("*", 2),
  DIV("/", 2),
  POW("^", 2),
  NEG("-", 1),
  SIN("sin", 1),
  COS("cos", 1),
  TAN("tan", 1),
  ASIN("asin", 1),
  ACOS("acos", 1),
  ATAN("atan", 1),
  ATAN2("atan2", 2),
  EXP("exp", 1),
  LOG("log", 1),
  TANH("tanh", 1),
  SIGMOID("sigmoid", 1),
  ABS("abs", 1),
  SQRT("sqrt", 1),
  HYPOT("hypot", 2),
  MIN("min", 2),
  MAX("max", 2);

  /** The operators that are written as calls, by name. */
  static final Map<String, Operator> FUNCTIONS = new LinkedHashMap<>();

  static {
    for (Operator operator : values()) {
      if (operator.isFunction()) {
        FUNCTIONS.put(operator.symbol, operator);
      }
    }
  }

  private final String symbol;
  private final int arity;

  Operator(String symbol, int arity) {
    this.symbol = symbol;
    this.arity = arity;
  }

  /** Returns the operator's spelling in a problem file. */
  public String symbol() {
    return symbol;
  }

  /** Returns the number of operands; the least number, if the operator is variadic. */
  public int arity() {
    return arity;
  }

  /** Returns whether more operands than {@link #arity} are allowed. */
  public boolean isVariadic() {
    return this == HYPOT || this == MIN || this == MAX;
  }

  /** Returns whether the operator is written as a name with arguments in parentheses. */
  public boolean isFunction() {
    return symbol.length() > 1;
  }

  /** Returns how many operations a node with this many operands counts as, for the limits. */
  public static int cost(int operandCount) {
    return operandCount <= 1 ? operandCount : operandCount - 1;
  }

  /** Applies the operator to numbers, with the same result on every platform. */
  public double evaluate(double... x) {
    return switch (this) {
      case CONSTANT, VARIABLE, CALL, GAP ->
          throw new IllegalStateException(this + " needs its node");
      case ADD -> x[0] + x[1];
      case SUB -> x[0] - x[1];
      case MUL -> x[0] * x[1];
      case DIV -> x[0] / x[1];
      case POW -> StrictMath.pow(x[0], x[1]);
      case NEG -> -x[0];
      case SIN -> StrictMath.sin(x[0]);
      case COS -> StrictMath.cos(x[0]);
      case TAN -> StrictMath.tan(x[0]);
      case ASIN -> StrictMath.asin(x[0]);
      case ACOS -> StrictMath.acos(x[0]);
      case ATAN -> StrictMath.atan(x[0]);
      case ATAN2 -> StrictMath.atan2(x[0], x[1]);
      case EXP -> StrictMath.exp(x[0]);
      case LOG -> StrictMath.log(x[0]);
      case TANH -> StrictMath.tanh(x[0]);
      case SIGMOID -> 1 / (1 + StrictMath.exp(-x[0]));
      case ABS -> Math.abs(x[0]);
      case SQRT -> Math.sqrt(x[0]);
      case HYPOT -> Arrays.stream(x).reduce(0, StrictMath::hypot);
      case MIN -> Arrays.stream(x).reduce(Double.POSITIVE_INFINITY, Math::min);
      case MAX -> Arrays.stream(x).reduce(Double.NEGATIVE_INFINITY, Math::max);
    };
  }
}
