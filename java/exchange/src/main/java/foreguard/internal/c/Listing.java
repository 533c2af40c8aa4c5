package foreguard.internal.c;

import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.Bends;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A tape in which each value has a number of its own: the inputs, the constants, then the results.
 * It has no line that the outputs do not need, since a C compiler would warn of it.
 */
final class Listing {
  record Line(int result, Op op, List<Integer> operands) {
    /** Returns the operation's name as a part of a C function's. */
    String title() {
      return op.name().charAt(0) + op.name().substring(1).toLowerCase(Locale.ROOT);
    }
  }

  final List<Line> lines;
  final List<Integer> outputs;
  final int inputs;

  private final double[] constants;
  private final List<Measured> calls;

  Listing(Tape tape) {
    inputs = tape.inputCount();
    constants = tape.constants();
    calls = tape.calls();
    int[] code = tape.code();
    int[] inSlot = IntStream.range(0, tape.slotCount()).toArray();
    List<Line> all = new ArrayList<>();
    int next = inputs + constants.length;
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      List<Integer> operands =
          Arrays.stream(code, at + 2, at + 2 + op.arity()).mapToObj(slot -> inSlot[slot]).toList();
      inSlot[code[at + 1]] = next;
      if (op == Op.SIN_COS) {
        all.add(new Line(next++, Op.SIN, operands));
        inSlot[code[at + 4]] = next;
        all.add(new Line(next++, Op.COS, operands));
      } else {
        all.add(new Line(next++, op, operands));
      }
    }
    outputs = Arrays.stream(tape.outputs()).mapToObj(slot -> inSlot[slot]).toList();
    lines = needed(all, outputs);
  }

  /** Returns those of some lines that some values need. */
  static List<Line> needed(List<Line> all, List<Integer> outputs) {
    var needed = new BitSet();
    outputs.forEach(needed::set);
    for (int i = all.size() - 1; i >= 0; i--) {
      if (needed.get(all.get(i).result())) {
        all.get(i).operands().forEach(needed::set);
      }
    }
    return all.stream().filter(line -> needed.get(line.result())).toList();
  }

  /** Returns the lines of f that {@linkplain Bends bend}. */
  List<Line> bends() {
    Map<Integer, Integer> degrees = new HashMap<>();
    IntStream.range(0, outputs.size()).forEach(state -> degrees.put(state, 1));
    List<Line> bends = new ArrayList<>();
    for (Line line : lines) {
      int[] of = new int[3];
      Arrays.setAll(
          of, k -> k < line.op().arity() ? degrees.getOrDefault(line.operands().get(k), 0) : 0);
      degrees.put(line.result(), Bends.degree(line.op(), of[0], of[1], of[2]));
      if (Bends.bends(line.op(), of[0], of[1], of[2])) {
        bends.add(line);
      }
    }
    return bends;
  }

  boolean isConstant(int value) {
    return value >= inputs && value < inputs + constants.length;
  }

  double constant(int value) {
    return constants[value - inputs];
  }

  /** Returns the map or lookup of a line that calls one. */
  Measured callee(Line line) {
    return calls.get((int) constant(line.operands().get(2)));
  }
}
