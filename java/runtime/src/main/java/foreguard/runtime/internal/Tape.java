package foreguard.runtime.internal;

import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/**
 * An immutable straight-line program over numbered slots: inputs first, then constants, then
 * temporaries. An instruction is five ints, {op, destination, a, b, c}, with unused operands 0.
 * Only temporaries are written, and each is written before it is read.
 */
public final class Tape {
  /** The number of ints in one instruction. */
  public static final int INSTRUCTION_LENGTH = 5;

  private final int inputCount;
  private final double[] constants;
  private final int[] code;
  private final int[] outputs;
  private final int slotCount;

  /** Copies and validates a program, so that evaluating it cannot leave its slots. */
  public Tape(int inputCount, double[] constants, int[] code, int[] outputs, int slotCount) {
    this.inputCount = inputCount;
    this.constants = constants.clone();
    this.code = code.clone();
    this.outputs = outputs.clone();
    this.slotCount = slotCount;
    validate();
  }

  private void validate() {
    require(inputCount >= 0 && slotCount >= (long) inputCount + constants.length, "too few slots");
    require(code.length % INSTRUCTION_LENGTH == 0, "a cut-off instruction");
    var defined = new BitSet();
    defined.set(0, inputCount + constants.length);
    for (int at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      require(Op.isCode(code[at]), "an unknown operation");
      Op op = Op.ofCode(code[at]);
      for (int operand = 0; operand < 3; operand++) {
        int slot = code[at + 2 + operand];
        require(slot >= 0 && slot < slotCount, "an operand beyond its slots");
        require(operand >= op.arity() || defined.get(slot), "an operand that is never set");
      }
      define(code[at + 1], defined);
      if (op == Op.SIN_COS) {
        require(code[at + 4] != code[at + 1], "a sine and a cosine in one slot");
        define(code[at + 4], defined);
      }
    }
    for (int slot : outputs) {
      require(slot >= 0 && defined.get(slot), "an output that is never set");
    }
  }

  private void define(int slot, BitSet defined) {
    require(slot >= inputCount + constants.length && slot < slotCount, "a misplaced result");
    defined.set(slot);
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new InvalidInputException("an expression tape has " + fault);
    }
  }

  /** Returns the number of inputs. */
  public int inputCount() {
    return inputCount;
  }

  /** Returns a copy of the constants. */
  public double[] constants() {
    return constants.clone();
  }

  /** Returns a copy of the instructions. */
  public int[] code() {
    return code.clone();
  }

  /** Returns a copy of the outputs' slot numbers. */
  public int[] outputs() {
    return outputs.clone();
  }

  /** Returns the number of outputs. */
  public int outputCount() {
    return outputs.length;
  }

  /** Returns the number of instructions. */
  public int instructionCount() {
    return code.length / INSTRUCTION_LENGTH;
  }

  /** Returns the number of slots. */
  public int slotCount() {
    return slotCount;
  }

  /** Returns slots with the constants in place, for one thread to pass to {@link #evaluate}. */
  public double[] newWorkspace() {
    double[] workspace = new double[slotCount];
    System.arraycopy(constants, 0, workspace, inputCount, constants.length);
    return workspace;
  }

  /** Runs the program without allocating. The workspace comes from {@link #newWorkspace}. */
  public void evaluate(double[] in, double[] out, double[] workspace) {
    System.arraycopy(in, 0, workspace, 0, inputCount);
    run(code, workspace);
    for (int i = 0; i < outputs.length; i++) {
      out[i] = workspace[outputs[i]];
    }
  }

  private static void run(int[] code, double[] slots) {
    for (int at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      double a = slots[code[at + 2]];
      slots[code[at + 1]] = op.apply(a, slots[code[at + 3]], slots[code[at + 4]]);
      if (op == Op.SIN_COS) {
        slots[code[at + 4]] = Math.cos(a);
      }
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Tape tape
        && inputCount == tape.inputCount
        && slotCount == tape.slotCount
        && Arrays.equals(constants, tape.constants)
        && Arrays.equals(code, tape.code)
        && Arrays.equals(outputs, tape.outputs);
  }

  @Override
  public int hashCode() {
    return Objects.hash(inputCount, Arrays.hashCode(constants), Arrays.hashCode(code));
  }
}
