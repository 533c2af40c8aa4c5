package foreguard.internal.symbolic;

import foreguard.internal.symbolic.Program.Instruction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Queue;

/**
 * Orders instructions so that few values are alive at once. An instruction runs as late as a given
 * list of goals allows, but at once if it is the last reader of a value, since it then needs no new
 * slot.
 */
final class Schedule {
  private final Program program;
  private final int[] producer;
  private final int[] unread;

  /** The readers of value v are {@code readers[firstReader[v]]} up to those of v + 1. */
  private final int[] firstReader;

  private final int[] readers;
  private final BitSet done = new BitSet();
  private final Queue<Integer> candidates = new ArrayDeque<>();
  private final List<Instruction> order = new ArrayList<>();

  private Schedule(Program program) {
    this.program = program;
    producer = new int[program.valueCount()];
    unread = program.countReads();
    firstReader = new int[unread.length + 1];
    for (int value = 0; value < unread.length; value++) {
      firstReader[value + 1] = firstReader[value] + unread[value];
    }
    readers = new int[firstReader[unread.length]];
    Arrays.fill(readers, -1);
    int[] next = firstReader.clone();
    for (int at = 0; at < program.instructions.size(); at++) {
      for (int result : program.instructions.get(at).results()) {
        producer[result] = at;
      }
      for (int operand : program.instructions.get(at).operands()) {
        readers[next[operand]++] = at;
      }
    }
  }

  /** Returns the instructions that compute the goal values, taking the goals in turn. */
  static List<Instruction> toward(Program program, int[] goals) {
    var schedule = new Schedule(program);
    for (int goal : goals) {
      schedule.demand(goal);
    }
    return schedule.order;
  }

  private void demand(int goal) {
    Deque<Integer> path = new ArrayDeque<>(List.of(goal));
    while (!path.isEmpty()) {
      int value = path.element();
      if (isComputed(value)) {
        path.pop();
      } else if (missingOperand(producer[value]) >= 0) {
        path.push(missingOperand(producer[value]));
      } else {
        run(producer[value]);
        runLastReaders();
      }
    }
  }

  private void runLastReaders() {
    while (!candidates.isEmpty()) {
      int at = candidates.remove();
      if (at >= 0 && !done.get(at) && missingOperand(at) < 0 && freesSlot(at)) {
        run(at);
      }
    }
  }

  private void run(int at) {
    Instruction instruction = program.instructions.get(at);
    done.set(at);
    order.add(instruction);
    for (int operand : instruction.operands()) {
      if (--unread[operand] == 1 && operand >= program.firstResult()) {
        considerReaders(operand);
      }
    }
    for (int result : instruction.results()) {
      considerReaders(result);
    }
  }

  private void considerReaders(int value) {
    for (int i = firstReader[value]; i < firstReader[value + 1]; i++) {
      candidates.add(readers[i]);
    }
  }

  private boolean freesSlot(int at) {
    for (int operand : program.instructions.get(at).operands()) {
      if (operand >= program.firstResult() && unread[operand] == 1) {
        return true;
      }
    }
    return false;
  }

  /** Returns the earliest operand that is not computed yet, or -1. */
  private int missingOperand(int at) {
    int missing = -1;
    for (int operand : program.instructions.get(at).operands()) {
      if (!isComputed(operand) && (missing < 0 || operand < missing)) {
        missing = operand;
      }
    }
    return missing;
  }

  private boolean isComputed(int value) {
    return value < program.firstResult() || done.get(producer[value]);
  }
}
