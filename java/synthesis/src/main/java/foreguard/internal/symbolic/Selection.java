package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.ABSENT;
import static foreguard.internal.symbolic.NodeTable.entry;
import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import foreguard.runtime.internal.tape.Op;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Chooses instructions for the live part of a graph. A product is fused into the sums that use it,
 * and each entry is computed with whichever sign spares a NEG.
 */
final class Selection {
  private final NodeTable table;
  private final int[] live;

  /** By entry: the operand of a sum that is fused into it, the entry's wanted node, or ABSENT. */
  private final int[] fusedOperand;

  private final int[] wanted;
  private final BitSet absorbed = new BitSet();
  private final Map<Integer, Integer> sines = new HashMap<>();
  private final Map<Integer, Integer> cosines = new HashMap<>();

  /** By node: the program's value that holds it, or ABSENT. Constants come in both signs. */
  private final int[] values;

  private final Program program;

  private Selection(NodeTable table, int inputCount, int[] outputs) {
    this.table = table;
    this.live = table.below(outputs);
    this.fusedOperand = absent(table.size());
    this.wanted = fusedOperand.clone();
    this.values = absent(2 * table.size());
    double[] constants = new double[2 * live.length];
    int count = 0;
    for (int node : live) {
      if (table.isConstant(node)) {
        for (int signed = node; signed <= node + 1; signed++) {
          values[signed] = inputCount + count;
          constants[count++] = table.value(signed);
        }
      } else if (table.isInput(node)) {
        values[node] = table.operand(node, 0);
        if (values[node] >= inputCount) {
          throw new IllegalArgumentException("input " + values[node] + " is beyond the tape's");
        }
      } else if (table.is(node, Op.SIN) || table.is(node, Op.COS)) {
        (table.is(node, Op.SIN) ? sines : cosines).put(table.operand(node, 0), node);
      }
    }
    this.program = new Program(inputCount, Arrays.copyOf(constants, count), outputs.length);
  }

  static Program select(NodeTable table, int inputCount, int[] outputs) {
    var selection = new Selection(table, inputCount, outputs);
    selection.fuseProducts(outputs);
    selection.chooseSigns(outputs);
    for (int node : selection.live) {
      if (!selection.absorbed.get(entry(node)) && selection.values[node] == ABSENT) {
        selection.emit(node);
      }
    }
    for (int i = 0; i < outputs.length; i++) {
      selection.program.outputs[i] = selection.exactly(outputs[i]);
    }
    return selection.program;
  }

  /** Fuses products with one user first, then those whose users are all sums still unfused. */
  private void fuseProducts(int[] outputs) {
    int[] uses = new int[table.size()];
    for (int output : outputs) {
      uses[entry(output)]++;
    }
    for (int node : live) {
      for (int i = 0; i < table.arity(node); i++) {
        uses[entry(table.operand(node, i))]++;
      }
    }
    for (boolean shared : new boolean[] {false, true}) {
      int[] offers = new int[table.size()];
      int[] choices = absent(live.length);
      for (int at = 0; at < live.length; at++) {
        int node = live[at];
        for (int i = isUnfusedSum(node) ? 1 : -1; i >= 0 && choices[at] == ABSENT; i--) {
          int term = table.operand(node, i);
          if (table.is(term, Op.MUL) && (shared || uses[entry(term)] == 1)) {
            choices[at] = i;
            offers[entry(term)]++;
          }
        }
      }
      for (int at = 0; at < live.length; at++) {
        int node = live[at];
        int choice = choices[at];
        int product = choice == ABSENT ? ABSENT : entry(table.operand(node, choice));
        if (product != ABSENT && offers[product] == uses[product]) {
          fusedOperand[entry(node)] = choice;
          absorbed.set(product);
        }
      }
    }
  }

  private boolean isUnfusedSum(int node) {
    return table.is(node, Op.ADD) && fusedOperand[entry(node)] == ABSENT;
  }

  /** Passes the signs that outputs and functions need down to where they are free to choose. */
  private void chooseSigns(int[] outputs) {
    for (int output : outputs) {
      want(output);
    }
    for (int at = live.length - 1; at >= 0; at--) {
      int node = live[at];
      int goal = wanted[entry(node)];
      for (int i = 0; i < table.arity(node); i++) {
        int operand = table.operand(node, i);
        switch (table.op(node)) {
          case ADD -> {
            if (goal != ABSENT && i != fusedOperand[entry(node)]) {
              want(operand ^ (goal & 1));
            }
          }
          case MUL, DIV, SIN, TAN, ASIN, ATAN, TANH -> {
            if (goal != ABSENT && !table.isConstant(table.operand(node, 0))) {
              want(i == 0 ? operand ^ (goal & 1) : operand);
            }
          }
          case ABS, COS -> {}
          default -> want(operand);
        }
      }
    }
  }

  private void want(int node) {
    if (wanted[entry(node)] == ABSENT) {
      wanted[entry(node)] = node;
    }
  }

  private void emit(int node) {
    if (values[node + 1] != ABSENT) {
      return;
    }
    Op op = table.op(node);
    int a = table.operand(node, 0);
    switch (op) {
      case ADD -> emitSum(node);
      case MUL, DIV -> {
        int b = held(table.operand(node, 1));
        int left = held(a ^ ((goal(node) ^ b) & 1));
        values[node ^ ((left ^ b) & 1)] = program.append(op, values[left], values[b]);
      }
      case SIN, COS -> emitWave(node, held(a));
      case TAN, ASIN, ATAN, TANH -> values[node ^ (held(a) & 1)] = unary(op, held(a));
      case ABS -> values[node] = unary(op, held(a));
      default -> {
        int[] operands = new int[op.arity()];
        for (int i = 0; i < operands.length; i++) {
          operands[i] = exactly(table.operand(node, i));
        }
        values[node] = program.append(op, operands);
      }
    }
  }

  private void emitSum(int node) {
    int sign = goal(node) & 1;
    int fused = fusedOperand[entry(node)];
    int first = table.operand(node, fused == ABSENT ? 0 : 1 - fused) ^ sign;
    int second = table.operand(node, fused == ABSENT ? 1 : fused) ^ sign;
    if (fused == ABSENT && held(first) != first && held(second) == second) {
      values[node ^ sign] = program.append(Op.SUB, values[second], values[first ^ 1]);
      return;
    }
    int flip = held(first) ^ first;
    int result = node ^ sign ^ flip;
    int addend = values[first ^ flip];
    int term = second ^ flip;
    if (fused == ABSENT) {
      Op op = held(term) == term ? Op.ADD : Op.SUB;
      values[result] = program.append(op, addend, values[held(term)]);
    } else {
      int a = held(table.operand(term, 0));
      int b = held(table.operand(term, 1));
      Op op = isNegated(term ^ a ^ b) ? Op.MUL_SUB : Op.MUL_ADD;
      values[result] = program.append(op, values[a], values[b], addend);
    }
  }

  private void emitWave(int node, int angle) {
    Integer sine = sines.get(unsigned(angle));
    Integer cosine = cosines.get(unsigned(angle));
    if (sine == null || cosine == null) {
      values[sine == null ? node : node ^ (angle & 1)] = unary(table.op(node), angle);
    } else {
      int result = unary(Op.SIN_COS, angle);
      values[sine ^ (angle & 1)] = result;
      values[cosine] = result + 1;
    }
  }

  private int unary(Op op, int operand) {
    return program.append(op, values[operand]);
  }

  private int goal(int node) {
    return wanted[entry(node)] == ABSENT ? node : wanted[entry(node)];
  }

  /** Returns the node if a value holds it, and otherwise its negative, which one then does. */
  private int held(int node) {
    return values[node] == ABSENT ? node ^ 1 : node;
  }

  private int exactly(int node) {
    if (values[node] == ABSENT) {
      values[node] = unary(Op.NEG, node ^ 1);
    }
    return values[node];
  }

  private static int[] absent(int length) {
    int[] array = new int[length];
    Arrays.fill(array, ABSENT);
    return array;
  }
}
