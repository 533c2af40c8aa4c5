package foreguard.internal.assembly;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.VariableMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes f, h and F see each periodic state wrapped into its range, however many turns a path makes.
 * A part of a formula that repeats by its form, such as cos(psi - 1), is left as it is. Samples
 * could not tell that, since they miss a narrow feature.
 */
final class PeriodicStates {
  private static final double ROUNDING = 1e-9;

  /**
   * What a period does to a formula g: it gives sign * g + shift. The sign is 0 if that is not
   * known, and the shift is 0 unless the sign is 1.
   */
  private record Turn(int sign, double shift) {
    static final Turn SAME = new Turn(1, 0);
    static final Turn UNKNOWN = new Turn(0, 0);

    boolean repeats() {
      return sign == 1 && shift == 0;
    }

    /** Returns the factor by which a period multiplies the formula, or 0 if there is none. */
    int factor() {
      return shift == 0 ? sign : 0;
    }

    boolean isWholeTurns() {
      return sign == 1 && waveFactor() == 1;
    }

    Turn times(double number) {
      return new Turn(sign, shift * number);
    }

    Turn plus(Turn other) {
      return sign == other.sign ? new Turn(sign, shift + other.shift) : UNKNOWN;
    }

    /** Returns the factor by which the shift multiplies a sine or a cosine, or 0 likewise. */
    int waveFactor() {
      double halves = Math.rint(shift / Math.PI);
      boolean whole = Math.abs(shift - halves * Math.PI) <= ROUNDING * Math.abs(shift);
      return !whole ? 0 : halves % 2 == 0 ? 1 : -1;
    }
  }

  /** What a period does to a formula as written, and the formula with the state wrapped. */
  private record Rewritten(Turn turn, Node node) {}

  private PeriodicStates() {}

  /** Returns a copy of a draft whose formulas all repeat. Doing so again changes nothing. */
  static ProblemDraft wrap(ProblemDraft draft) {
    ModelDefinition model = draft.model;
    Domain box = model.stateBox();
    ProblemDraft wrapped = draft.copy();
    wrapped.constraint = wrap(box, List.of(draft.constraint())).get(0);
    wrapped.terminalSet =
        draft.terminalSet.stream()
            .map(relation -> wrap(box, List.of(relation.greater(), relation.lesser())))
            .map(sides -> new Inequality(sides.get(0), sides.get(1)))
            .toList();
    wrapped.fallback = draft.fallback.map(law -> wrap(box, law));
    List<Node> rates = wrap(box, model.writtenRates());
    if (!rates.equals(model.writtenRates())) {
      wrapped.model = model.withRates(rates);
    }
    return wrapped;
  }

  private static VariableMap wrap(Domain states, VariableMap law) {
    VariableMap wrapped = VariableMap.IDENTITY;
    for (var entry : law.images().entrySet()) {
      wrapped = wrapped.and(entry.getKey(), wrap(states, List.of(entry.getValue())).get(0));
    }
    return wrapped;
  }

  private static List<Node> wrap(Domain states, List<Node> formulas) {
    List<Node> wrapped = formulas;
    for (Domain.Range range : states.ranges()) {
      if (range.periodic() && range.width() > 0) {
        wrapped =
            Nodes.<Rewritten>fold(wrapped, (node, operands) -> rewrite(range, node, operands))
                .stream()
                .map(Rewritten::node)
                .toList();
      }
    }
    return wrapped;
  }

  private static Rewritten rewrite(Domain.Range range, Node node, List<Rewritten> operands) {
    if (node.isVariable() && node.name().equals(range.name())) {
      return new Rewritten(new Turn(1, range.width()), intoRange(node, range));
    }
    Turn turn = turn(node, operands.stream().map(Rewritten::turn).toList());
    return new Rewritten(
        turn, turn.repeats() ? node : node.with(operands.stream().map(Rewritten::node).toList()));
  }

  /** The lowering knows atan(tan y), and keeps interval bounds tight across its seam. */
  private static Node intoRange(Node state, Domain.Range range) {
    double centre = (range.min() + range.max()) / 2;
    Node half = (centre == 0 ? state : state.minus(centre)).times(Math.PI / range.width());
    Node offset =
        Node.apply(Operator.ATAN, Node.apply(Operator.TAN, half)).times(range.width() / Math.PI);
    return centre == 0 ? offset : offset.plus(centre);
  }

  private static Turn turn(Node node, List<Turn> operands) {
    if (operands.stream().allMatch(Turn::repeats)) {
      return Turn.SAME;
    }
    Turn a = operands.get(0);
    Turn b = operands.get(operands.size() - 1);
    Node last = node.operand(operands.size() - 1);
    var product = new Turn(a.factor() * b.factor(), 0);
    return switch (node.operator()) {
      case ADD -> a.plus(b);
      case SUB -> a.plus(b.times(-1));
      case NEG -> a.times(-1);
      case MUL ->
          last.isConstant()
              ? a.times(last.value())
              : node.operand(0).isConstant() ? b.times(node.operand(0).value()) : product;
      case DIV -> last.isConstant() ? a.times(1 / last.value()) : product;
      case SIN -> new Turn(a.sign * a.waveFactor(), 0);
      case COS -> new Turn(Math.abs(a.sign) * a.waveFactor(), 0);
      case TAN -> new Turn(a.sign * Math.abs(a.waveFactor()), 0);
      case POW ->
          last.isConstant() && last.value() % 2 == 0 && a.factor() != 0 ? Turn.SAME : Turn.UNKNOWN;
      case ABS, HYPOT ->
          operands.stream().allMatch(turn -> turn.factor() != 0) ? Turn.SAME : Turn.UNKNOWN;
      case GAP ->
          IntStream.range(0, operands.size())
                  .allMatch(
                      k ->
                          operands.get(k).repeats()
                              || (node.gap().isAngle(k) && operands.get(k).isWholeTurns()))
              ? Turn.SAME
              : Turn.UNKNOWN;
      default -> Turn.UNKNOWN;
    };
  }
}
