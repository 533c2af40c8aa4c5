package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.measured.Measured;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Writes a new tape. Each value is named by the number that a method returns, or an input's index.
 */
public final class TapeBuilder {
  private final int inputs;
  private final List<Double> constants = new ArrayList<>();
  private final List<int[]> code = new ArrayList<>();
  private int results;

  /** Starts a tape with so many inputs. */
  public TapeBuilder(int inputs) {
    this.inputs = inputs;
  }

  /** Returns a constant. Until {@link #build}, constants have negative names. */
  public int constant(double value) {
    constants.add(value);
    return -constants.size();
  }

  /**
   * Returns the result of an operation. That of {@code SIN_COS} is the sine, and the next the
   * cosine.
   */
  public int apply(Op op, int... operands) {
    int[] instruction = new int[Tape.INSTRUCTION_LENGTH];
    instruction[0] = op.code();
    instruction[1] = inputs + results++;
    System.arraycopy(operands, 0, instruction, 2, operands.length);
    if (op == Op.SIN_COS) {
      instruction[4] = inputs + results++;
    }
    code.add(instruction);
    return instruction[1];
  }

  /** Returns the tape. */
  public Tape build(int[] outputs, List<Measured> calls) {
    int[] words = code.stream().flatMapToInt(IntStream::of).toArray();
    Arrays.setAll(words, at -> at % Tape.INSTRUCTION_LENGTH == 0 ? words[at] : slot(words[at]));
    return new Tape(
        inputs,
        constants.stream().mapToDouble(value -> value).toArray(),
        words,
        IntStream.of(outputs).map(this::slot).toArray(),
        inputs + constants.size() + results,
        calls);
  }

  private int slot(int name) {
    return name < 0 ? inputs - 1 - name : name < inputs ? name : name + constants.size();
  }

  /** Returns a tape whose outputs are the terms of which another's output is the minimum. */
  public static Tape termsOfMinimum(Tape tape) {
    var builder = new TapeBuilder(tape.inputCount());
    int[] names = IntStream.range(0, tape.slotCount()).toArray();
    double[] constants = tape.constants();
    for (int i = 0; i < constants.length; i++) {
      names[tape.inputCount() + i] = builder.constant(constants[i]);
    }
    Map<Integer, int[]> minima = new HashMap<>();
    int[] code = tape.code();
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      Op op = Op.ofCode(code[at]);
      int[] operands =
          Arrays.stream(code, at + 2, at + 2 + op.arity()).map(s -> names[s]).toArray();
      int result = builder.apply(op, operands);
      names[code[at + 1]] = result;
      if (op == Op.SIN_COS) {
        names[code[at + 4]] = result + 1;
      } else if (op == Op.MIN) {
        IntStream terms =
            IntStream.of(operands)
                .flatMap(o -> IntStream.of(minima.getOrDefault(o, new int[] {o})));
        minima.put(result, terms.distinct().toArray());
      }
    }
    int output = names[tape.outputs()[0]];
    return builder.build(minima.getOrDefault(output, new int[] {output}), tape.calls());
  }
}
