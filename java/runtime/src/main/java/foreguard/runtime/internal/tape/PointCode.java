package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.elementary.Arctangent;
import foreguard.runtime.internal.elementary.Exponential;
import foreguard.runtime.internal.elementary.SinCos;
import foreguard.runtime.internal.elementary.Tanh;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;

/** Records a tape's instructions in a {@link Program}, which then gives the interpreter's bits. */
final class PointCode {
  private final Program program;
  private final Statement[] slots;
  private final IntFunction<Statement> unwritten;

  /** Whether atan2(sin a, cos a) is taken as a less its whole turns, which rounds differently. */
  private boolean wrapsAngles;

  /** The last angle whose sine and cosine were taken together. */
  private Optional<Statement> angle = Optional.empty();

  /** Takes the source of each slot that is read before it is written, but for the constants. */
  PointCode(Program program, Tape tape, IntFunction<Statement> unwritten) {
    this.program = program;
    this.unwritten = unwritten;
    program.host = (operation, a, b, c) -> tape.apply(Op.ofCode(operation), a, b, c);
    slots = new Statement[tape.slotCount()];
    double[] constants = tape.constants();
    for (int k = 0; k < constants.length; k++) {
      slots[tape.inputCount() + k] = program.constant(constants[k]);
    }
  }

  /** Returns the kernel from the arguments in array 0 to the results in array 1. */
  static Kernel compile(Tape tape, boolean wrapsAngles) {
    var program = new Program();
    var code = new PointCode(program, tape, slot -> program.load(0, slot));
    code.wrapsAngles = wrapsAngles;
    code.record(tape.code());
    code.store(tape.outputs(), 1);
    return program.compile();
  }

  Statement get(int slot) {
    if (slots[slot] == null) {
      slots[slot] = unwritten.apply(slot);
    }
    return slots[slot];
  }

  /** Writes some slots to an array. All are read first, since it may be the one they are in. */
  void store(int[] outputs, int array) {
    for (int output : outputs) {
      get(output);
    }
    for (int i = 0; i < outputs.length; i++) {
      program.store(array, i, slots[outputs[i]]);
    }
  }

  void record(int[] code) {
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      Statement a = get(code[at + 2]);
      if (op == Op.SIN_COS) {
        Statement[] both = program.sinCos(a);
        angle = Optional.of(a);
        slots[code[at + 1]] = both[0];
        slots[code[at + 4]] = both[1];
      } else {
        Statement b = op.arity() > 1 ? get(code[at + 3]) : a;
        slots[code[at + 1]] = apply(op, a, b, op.arity() > 2 ? get(code[at + 4]) : a);
      }
    }
  }

  private Statement apply(Op op, Statement a, Statement b, Statement c) {
    return switch (op) {
      case ADD -> program.add(a, b);
      case SUB -> program.subtract(a, b);
      case MUL -> program.multiply(a, b);
      case DIV -> program.divide(a, b);
      case NEG -> program.negate(a);
      case MUL_ADD -> program.add(program.multiply(a, b), c);
      case MUL_SUB -> program.subtract(c, program.multiply(a, b));
      case SQRT -> program.math("sqrt", a);
      case ABS -> program.math("abs", a);
      case MIN -> program.math("min", a, b);
      case MAX -> program.math("max", a, b);
      case SELECT -> program.select(a, b, c);
      case SIN -> program.call(SinCos.class, "sin", a);
      case COS -> program.call(SinCos.class, "cos", a);
      case EXP -> program.call(Exponential.class, "of", a);
      case TANH -> program.call(Tanh.class, "of", a);
      case ATAN2 ->
          angle
              .filter(last -> wrapsAngles && Arrays.equals(last.sinCos, new Statement[] {a, b}))
              .map(last -> program.call(CompiledKernel.class, "wrap", last))
              .orElseGet(() -> program.call(Arctangent.class, "of", a, b));
      default -> program.host(op.code(), a, b, c);
    };
  }
}
