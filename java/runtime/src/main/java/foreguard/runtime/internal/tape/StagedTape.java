package foreguard.runtime.internal.tape;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The instructions of f, sorted by when they must run. Each result has a slot of its own, so that
 * one part never overwrites another's.
 */
final class StagedTape {
  final Tape tape;

  /** The instructions that depend on no state, and the others. */
  final int[] inputCode;

  final int[] stateCode;

  /** Of the latter, those that {@linkplain Bends bend}, and those that their operands need. */
  final int[] bendCode;

  final int[] operandCode;

  /** The slots that those read. */
  final int[] bendOperands;

  /** The results of the first part that the second reads, or that are rates. */
  final int[] held;

  /** The slots of the results of those that bend. */
  final BitSet bent = new BitSet();

  private final int[] code;

  /** Takes a tape from the states, then the inputs, to the states' rates. */
  StagedTape(Tape given) {
    code = given.code();
    int[] renamed = IntStream.range(0, given.slotCount()).toArray();
    int[] degrees = new int[given.slotCount() + 2 * given.instructionCount()];
    Arrays.fill(degrees, 0, given.outputCount(), 1);
    int nextSlot = given.slotCount();
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      int[] of = new int[3];
      for (int k = 0; k < op.arity(); k++) {
        code[at + 2 + k] = renamed[code[at + 2 + k]];
        of[k] = degrees[code[at + 2 + k]];
      }
      for (int result : op == Op.SIN_COS ? new int[] {at + 1, at + 4} : new int[] {at + 1}) {
        renamed[code[result]] = nextSlot;
        degrees[nextSlot] = Bends.degree(op, of[0], of[1], of[2]);
        bent.set(nextSlot, Bends.bends(op, of[0], of[1], of[2]));
        code[result] = nextSlot++;
      }
    }
    int[] outputs = Arrays.stream(given.outputs()).map(slot -> renamed[slot]).toArray();
    tape = new Tape(given.inputCount(), given.constants(), code, outputs, nextSlot, given.calls());
    inputCode = select(at -> degrees[code[at + 1]] == 0);
    stateCode = select(at -> degrees[code[at + 1]] > 0);
    bendCode = select(at -> bent.get(code[at + 1]));
    BitSet needed = neededByBends();
    operandCode = select(at -> degrees[code[at + 1]] > 0 && writes(at, needed));
    bendOperands = operands(bendCode).distinct().toArray();
    held =
        IntStream.concat(operands(stateCode), IntStream.of(outputs))
            .filter(slot -> slot >= given.slotCount() && degrees[slot] == 0)
            .distinct()
            .toArray();
  }

  private static IntStream operands(int[] code) {
    return IntStream.iterate(0, at -> at < code.length, at -> at + Tape.INSTRUCTION_LENGTH)
        .flatMap(at -> Arrays.stream(code, at + 2, at + 2 + Op.ofCode(code[at]).arity()));
  }

  private BitSet neededByBends() {
    var needed = new BitSet();
    for (int at = code.length - Tape.INSTRUCTION_LENGTH; at >= 0; at -= Tape.INSTRUCTION_LENGTH) {
      if (bent.get(code[at + 1]) || writes(at, needed)) {
        Arrays.stream(code, at + 2, at + 2 + Op.ofCode(code[at]).arity()).forEach(needed::set);
      }
    }
    return needed;
  }

  private boolean writes(int at, BitSet slots) {
    return slots.get(code[at + 1]) || (code[at] == Op.SIN_COS.code() && slots.get(code[at + 4]));
  }

  private int[] select(IntPredicate startsAt) {
    return IntStream.range(0, code.length)
        .filter(i -> startsAt.test(i - i % Tape.INSTRUCTION_LENGTH))
        .map(i -> code[i])
        .toArray();
  }
}
