package foreguard.runtime.internal.tape;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.elementary.Arctangent;
import foreguard.runtime.internal.elementary.Exponential;
import foreguard.runtime.internal.elementary.SinCos;
import foreguard.runtime.internal.elementary.Tanh;
import foreguard.runtime.internal.measured.Measured;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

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
  private final Measured[] calls;

  /** Makes a program that calls no map and no lookup. */
  public Tape(int inputCount, double[] constants, int[] code, int[] outputs, int slotCount) {
    this(inputCount, constants, code, outputs, slotCount, List.of());
  }

  /** Copies and validates a program, so that evaluating it cannot leave its slots. */
  public Tape(
      int inputCount,
      double[] constants,
      int[] code,
      int[] outputs,
      int slotCount,
      List<Measured> calls) {
    this.calls = calls.toArray(new Measured[0]);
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
      require(op != Op.CALL || namesCall(code[at + 4] - inputCount), "a call of an unknown map");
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

  private boolean namesCall(int constant) {
    double number = constant >= 0 && constant < constants.length ? constants[constant] : -1;
    return number >= 0 && number < calls.length && number == (int) number;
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

  /** Returns the maps and lookups that {@link Op#CALL} refers to. */
  public List<Measured> calls() {
    return List.of(calls);
  }

  /** Returns the same program, with this function in place of any of the same name. */
  public Tape calling(Measured function) {
    List<Measured> others =
        Arrays.stream(calls)
            .map(old -> old.name().equals(function.name()) ? function : old)
            .toList();
    return new Tape(inputCount, constants, code, outputs, slotCount, others);
  }

  /**
   * Returns an operation's result, also that of a call. The usual functions are Foreguard's own,
   * since each JVM may round {@link Math}'s differently, and robust tables are made by this code.
   */
  double apply(Op op, double a, double b, double c) {
    return switch (op) {
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case NEG -> -a;
      case ABS -> Math.abs(a);
      case CALL -> calls[(int) c].at(a, b);
      case SIN, SIN_COS -> SinCos.sin(a);
      case COS -> SinCos.cos(a);
      case TAN -> SinCos.sin(a) / SinCos.cos(a);
      case EXP -> Exponential.of(a);
      case TANH -> Tanh.of(a);
      case ATAN2 -> Arctangent.of(a, b);
      case ATAN -> Arctangent.of(a, 1);
      case ASIN -> Arctangent.of(a, Arctangent.side(a));
      case ACOS -> Arctangent.of(Arctangent.side(a), a);
      default -> op.apply(a, b, c);
    };
  }

  /** Returns the number of outputs. */
  public int outputCount() {
    return outputs.length;
  }

  /** Returns the number of instructions. */
  public int instructionCount() {
    return code.length / INSTRUCTION_LENGTH;
  }

  /** Returns whether a class file has room for its code and its constants. */
  boolean fitsKernel() {
    return instructionCount() + outputs.length <= 40_000 && constants.length <= 10_000;
  }

  /** Returns the number of slots. */
  public int slotCount() {
    return slotCount;
  }

  /** Returns whether any output is computed from an input. */
  public boolean dependsOn(int input) {
    return Arrays.stream(outputs).anyMatch(reachedFrom(input)::get);
  }

  /** Returns whether one output is computed from an input. */
  public boolean dependsOn(int output, int input) {
    return reachedFrom(input).get(outputs[output]);
  }

  private BitSet reachedFrom(int input) {
    var reached = new BitSet();
    reached.set(input);
    for (int at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      boolean depends = false;
      for (int k = 0; k < op.arity(); k++) {
        depends |= reached.get(code[at + 2 + k]);
      }
      reached.set(code[at + 1], depends);
      if (op == Op.SIN_COS) {
        reached.set(code[at + 4], depends);
      }
    }
    return reached;
  }

  /** Returns the same program, given which input and output here each new one is. */
  public Tape reordered(int[] inputs, IntUnaryOperator oldOutput) {
    int[] renamed = IntStream.range(0, slotCount).toArray();
    IntStream.range(0, inputCount).forEach(i -> renamed[inputs[i]] = i);
    int[] moved = new int[code.length];
    Arrays.setAll(moved, at -> at % INSTRUCTION_LENGTH == 0 ? code[at] : renamed[code[at]]);
    int[] results = new int[outputs.length];
    Arrays.setAll(results, i -> renamed[outputs[oldOutput.applyAsInt(i)]]);
    return new Tape(inputCount, constants, moved, results, slotCount, calls());
  }

  /** Returns slots with the constants in place, for one thread to pass to {@link #evaluate}. */
  public double[] newWorkspace() {
    double[] workspace = new double[slotCount];
    System.arraycopy(constants, 0, workspace, inputCount, constants.length);
    return workspace;
  }

  /** Runs the program without allocating. The workspace comes from {@link #newWorkspace}. */
  public void evaluate(double[] in, double[] out, double[] workspace) {
    for (int i = 0; i < inputCount; i++) {
      workspace[i] = in[i];
    }
    run(code, workspace);
    for (int i = 0; i < outputs.length; i++) {
      out[i] = workspace[outputs[i]];
    }
  }

  /** Interprets some of its instructions. */
  void run(int[] code, double[] slots) {
    for (int at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      double a = slots[code[at + 2]];
      // The operations of a distance take a short way.
      if (op == Op.MUL) {
        slots[code[at + 1]] = a * slots[code[at + 3]];
      } else if (op == Op.MUL_ADD) {
        slots[code[at + 1]] = a * slots[code[at + 3]] + slots[code[at + 4]];
      } else if (op == Op.ADD) {
        slots[code[at + 1]] = a + slots[code[at + 3]];
      } else if (op == Op.SUB) {
        slots[code[at + 1]] = a - slots[code[at + 3]];
      } else if (op == Op.SQRT) {
        slots[code[at + 1]] = Math.sqrt(a);
      } else if (op == Op.SIN_COS) {
        SinCos.store(a, slots, code[at + 1], code[at + 4]);
      } else {
        slots[code[at + 1]] = apply(op, a, slots[code[at + 3]], slots[code[at + 4]]);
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
        && Arrays.equals(calls, tape.calls)
        && Arrays.equals(outputs, tape.outputs);
  }

  @Override
  public int hashCode() {
    return Objects.hash(inputCount, Arrays.hashCode(constants), Arrays.hashCode(code));
  }
}
