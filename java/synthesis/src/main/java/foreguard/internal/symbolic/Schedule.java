package foreguard.internal.symbolic;

import foreguard.internal.symbolic.Program.Instruction;
import java.util.Arrays;

/**
 * Orders instructions so that few values are alive at once. An instruction runs as late as a given
 * list of goals allows, but at once if it is the last reader of a value, since it then needs no new
 * slot.
 */
final class Schedule {
  private final int firstResult;
  private final Instruction[] producer;
  private final int[] unread;

  /** The readers of value v are {@code readers[firstReader[v]]} up to those of v + 1, or null. */
  private final int[] firstReader;

  private final Instruction[] readers;
  private final boolean[] computed;

  /** A queue of the values whose readers may be able to run. Each enters it at most twice. */
  private final int[] changed;

  private int changes;
  private final Instruction[] order;
  private int length;

  private Schedule(Program program) {
    firstResult = program.firstResult();
    unread = program.countReads();
    producer = new Instruction[unread.length];
    computed = new boolean[unread.length];
    Arrays.fill(computed, 0, firstResult, true);
    changed = new int[2 * unread.length];
    firstReader = new int[unread.length + 1];
    for (int value = 0; value < unread.length; value++) {
      firstReader[value + 1] = firstReader[value] + unread[value];
    }
    readers = new Instruction[firstReader[unread.length]];
    order = new Instruction[program.instructions.size()];
    int[] next = firstReader.clone();
    for (Instruction instruction : program.instructions) {
      producer[instruction.result] = instruction;
      producer[instruction.result + instruction.results - 1] = instruction;
      for (int operand : instruction.operands) {
        readers[next[operand]++] = instruction;
      }
    }
  }

  /** Returns the instructions that compute the goal values, taking the goals in turn. */
  static Instruction[] toward(Program program, int[] goals) {
    var schedule = new Schedule(program);
    int[] path = new int[program.valueCount() + 1];
    for (int goal : goals) {
      path[0] = goal;
      schedule.demand(path);
    }
    return Arrays.copyOf(schedule.order, schedule.length);
  }

  /** Computes the value at the bottom of a stack. */
  private void demand(int[] path) {
    for (int top = 0; top >= 0; ) {
      int value = path[top];
      if (computed[value]) {
        top--;
        continue;
      }
      int missing = missingOperand(producer[value]);
      if (missing >= 0) {
        path[++top] = missing;
      } else {
        run(producer[value]);
        runLastReaders();
      }
    }
  }

  private void runLastReaders() {
    for (int at = 0; at < changes; at++) {
      for (int i = firstReader[changed[at]]; i < firstReader[changed[at] + 1]; i++) {
        Instruction reader = readers[i];
        if (reader != null
            && !computed[reader.result]
            && missingOperand(reader) < 0
            && freesSlot(reader)) {
          run(reader);
        }
      }
    }
    changes = 0;
  }

  private void run(Instruction instruction) {
    order[length++] = instruction;
    for (int operand : instruction.operands) {
      if (--unread[operand] == 1 && operand >= firstResult) {
        changed[changes++] = operand;
      }
    }
    for (int i = 0; i < instruction.results; i++) {
      computed[instruction.result + i] = true;
      changed[changes++] = instruction.result + i;
    }
  }

  private boolean freesSlot(Instruction instruction) {
    for (int operand : instruction.operands) {
      if (operand >= firstResult && unread[operand] == 1) {
        return true;
      }
    }
    return false;
  }

  /** Returns the earliest operand that is not computed yet, or -1. */
  private int missingOperand(Instruction instruction) {
    int missing = -1;
    for (int operand : instruction.operands) {
      if (!computed[operand] && (missing < 0 || operand < missing)) {
        missing = operand;
      }
    }
    return missing;
  }
}
