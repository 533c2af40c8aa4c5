package foreguard.internal.c;

import foreguard.internal.c.Listing.Line;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Spells the bounds of a listing's lines, in terms of interval.h and roughness.h. */
final class CBounds {
  private final Listing listing;
  private final Callees callees;

  /** The C for each value's interval. */
  private final IntFunction<String> names;

  CBounds(Listing listing, Callees callees, IntFunction<String> names) {
    this.listing = listing;
    this.callees = callees;
    this.names = names;
  }

  /** Returns the interval of a line's result. */
  String interval(Line line) {
    List<Integer> operands = line.operands();
    boolean square = operands.size() > 1 && operands.get(0).equals(operands.get(1));
    String product = square ? "intervalSquare(%1$s)" : "intervalMul(%1$s, %2$s)";
    String pattern =
        switch (line.op()) {
          case MUL -> product;
          case MUL_ADD -> "intervalAdd(" + product + ", %3$s)";
          case MUL_SUB -> "intervalSub(%3$s, " + product + ")";
          case CALL -> callees.call(listing.callee(line), "Interval");
          case ADD,
              SUB,
              DIV,
              NEG,
              ABS,
              MIN,
              MAX,
              SELECT,
              POW,
              ATAN2,
              SQRT,
              SIN,
              COS,
              TAN,
              ASIN,
              ACOS,
              ATAN,
              EXP,
              LOG,
              TANH ->
              "interval" + line.title() + "(%s" + ", %s".repeat(operands.size() - 1) + ")";
          case SIN_COS -> throw new IllegalStateException("a listing has each by itself");
        };
    return fill(pattern, line);
  }

  /** Returns the condition under which a line may be undefined, if there is one. */
  Optional<String> doubt(Line line) {
    String pattern =
        switch (line.op()) {
          case SQRT, LOG -> "doubtsRoot(%s)";
          case ASIN, ACOS -> "doubtsArc(%s)";
          case DIV, POW -> "doubts" + line.title() + "(%s, %s)";
          default -> "";
        };
    return pattern.isEmpty() ? Optional.empty() : Optional.of(fill(pattern, line));
  }

  /** Returns the roughness that a line which bends adds. */
  String added(Line line) {
    String pattern =
        switch (line.op()) {
          case ADD, SUB, NEG -> "0";
          case ABS, SELECT -> "addedBy" + line.title() + "(%s)";
          case MIN, MAX -> "addedByChoice(%s, %s)";
          case SIN, COS, SIN_COS, EXP, TANH -> "addedByWave(%s, pairs)";
          case MUL, MUL_ADD, MUL_SUB -> "addedByFactor(%s, pairs) + addedByFactor(%s, pairs)";
          case DIV -> "addedByFactor(%2$s, pairs)";
          case SQRT, LOG -> "addedByRoot(%s, pairs)";
          case ASIN, ACOS -> "addedByArc(%s, pairs)";
          case ATAN, TAN -> "addedBy" + line.title() + "(%s, pairs)";
          case ATAN2, POW -> "addedBy" + line.title() + "(%s, %s, pairs)";
          case CALL -> callees.roughness(listing.callee(line));
        };
    return fill(pattern, line);
  }

  /** Returns the roughness that a line has from its operands, given the C for each one's. */
  String inherited(Line line, IntFunction<String> roughness) {
    String product = "scaled(RA, mostSize(%2$s)) + scaled(RB, mostSize(%1$s))";
    String pattern =
        switch (line.op()) {
          case ADD, SUB -> "RA + RB";
          case NEG, ABS -> "RA";
          case MIN -> "either(%1$s.high - %2$s.low <= %2$s.high - %1$s.low, RA, RB)";
          case MAX -> "either(%2$s.high - %1$s.low <= %1$s.high - %2$s.low, RA, RB)";
          case SELECT -> "either(%s.low >= 0, RB, RC)";
          case MUL -> product;
          case MUL_ADD, MUL_SUB -> product + " + RC";
          case DIV -> "(RA + scaled(RB, mostSize(RESULT))) / leastSize(%2$s)";
          case ATAN2, POW, CALL ->
              "greater(inheritedFrom(RA, %s, RESULT), inheritedFrom(RB, %s, RESULT))";
          case SIN, COS, SIN_COS, TAN, ASIN, ACOS, ATAN, EXP, LOG, TANH, SQRT ->
              "inheritedFrom(RA, %s, RESULT)";
        };
    pattern = pattern.replace("RESULT", names.apply(line.result()));
    for (int k = 0; k < line.operands().size(); k++) {
      pattern = pattern.replace("R" + "ABC".charAt(k), roughness.apply(line.operands().get(k)));
    }
    return fill(pattern, line);
  }

  private String fill(String pattern, Line line) {
    return pattern.formatted(line.operands().stream().map(names::apply).toArray());
  }
}
