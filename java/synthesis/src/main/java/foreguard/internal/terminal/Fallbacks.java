package foreguard.internal.terminal;

import foreguard.internal.domain.Digits;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.runtime.internal.fallback.FallbackDesign;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The fallbacks from which a terminal set may come, each with a state at which it is steady. */
final class Fallbacks {
  private static final int STARTS = 4;
  private static final int MOST_HELD_INPUTS = 9;

  /** A declared law may have high gains, so its inputs are also tried for shorter steps. */
  private static final int[] REFINEMENTS = {1, 4, 16};

  private Fallbacks() {}

  /**
   * Returns the declared fallback, or else the derived ones and then constant inputs. Each is
   * sought only when it is asked for.
   *
   * @param level how far above 0 h should be in a derived fallback's motion
   */
  static List<Supplier<Optional<Motion>>> of(Machine machine, Horizon pace, double level) {
    List<Supplier<Optional<Motion>>> all = new ArrayList<>();
    Optional<List<Node>> declared = machine.problem.fallback();
    if (declared.isPresent()) {
      for (int factor : REFINEMENTS) {
        var finer = new Horizon(pace.length(), factor * pace.steps(), pace.substeps());
        all.add(() -> settled(new FallbackLoop(machine, declared.get(), finer)));
      }
      return all;
    }
    all.add(() -> Braking.of(machine, pace));
    for (var design :
        FallbackDesign.byKind(machine.system(level), machine.box.extent().axes(), pace, true)) {
      all.add(
          () ->
              design
                  .get()
                  .map(
                      found ->
                          new Motion(
                              new FallbackLoop(machine, formulas(found.law(), machine), pace),
                              found.trim().state())));
    }
    Stream.concat(
            Stream.of(new double[][] {machine.inputSet.member()}),
            Stream.of(machine.inputSet.anchors()))
        .sorted(
            Comparator.comparingLong(input -> DoubleStream.of(input).filter(u -> u != 0).count()))
        .map(input -> DoubleStream.of(input).mapToObj(Node::constant).toList())
        .distinct()
        .limit(MOST_HELD_INPUTS)
        .forEach(law -> all.add(() -> settled(new FallbackLoop(machine, law, pace))));
    return all;
  }

  /** Returns the steady motion of greatest h that some starts lead to. */
  private static Optional<Motion> settled(FallbackLoop loop) {
    Machine machine = loop.machine;
    var random = new SplittableRandom(1);
    TapeFunction parts = machine.compile(machine.parts);
    double[] usual = IntStream.range(0, machine.size()).mapToDouble(loop.roles::usual).toArray();
    return IntStream.range(0, STARTS)
        .mapToObj(n -> machine.box.near(usual, StrictMath.pow(0.2, n), random))
        .flatMap(start -> loop.settle(start).stream())
        .filter(loop.roles::isInRange)
        .max(Comparator.comparingDouble(parts::least))
        .map(state -> new Motion(loop, state));
  }

  /** Reads a regulator's tape as a formula for each input. */
  private static List<Node> formulas(Tape law, Machine machine) {
    Node[] slots = Arrays.copyOf(machine.model.states().toArray(Node[]::new), law.slotCount());
    double[] constants = law.constants();
    for (int i = 0; i < constants.length; i++) {
      slots[law.inputCount() + i] = Node.constant(Digits.nearest(constants[i], 12));
    }
    int[] code = law.code();
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      Node a = slots[code[at + 2]];
      Node b = slots[code[at + 3]];
      slots[code[at + 1]] =
          switch (op) {
            case SUB -> Math.abs(b.value()) < 1e-12 * machine.width(code[at + 2]) ? a : a.minus(b);
            case MUL -> a.times(b);
            case DIV -> a.dividedBy(b);
            case MUL_ADD ->
                a.isConstant()
                    ? Formulas.sum(slots[code[at + 4]], a.value(), b)
                    : Formulas.sum(slots[code[at + 4]], 1, a.times(b));
            case MIN -> Node.apply(Operator.MIN, a, b);
            case MAX -> Node.apply(Operator.MAX, a, b);
            case ATAN2 -> Node.apply(Operator.ATAN2, a, b);
            case SIN_COS -> Node.apply(Operator.SIN, a);
            default -> throw new IllegalStateException("a regulator has no " + op);
          };
      if (op == Op.SIN_COS) {
        slots[code[at + 4]] = Node.apply(Operator.COS, a);
      }
    }
    return Formulas.simplified(IntStream.of(law.outputs()).mapToObj(slot -> slots[slot]).toList());
  }
}
