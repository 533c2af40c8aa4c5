package foreguard.runtime.internal.tape;

import java.util.Arrays;

/**
 * Compiles interval arithmetic on the slots' lower ends in array 0 and their upper ends in array 1.
 * It holds sums, products and the like, and leaves each other instruction to the host, by its place
 * in the code. It does not look for NaN, which instead spreads to a result or to the host. Array 2
 * takes the least number under a square root.
 */
final class IntervalCode {
  private record Range(Statement low, Statement high) {}

  private final Program program = new Program();
  private final Range[] slots;
  private Statement leastRadicand = program.constant(0);

  private IntervalCode(Tape tape) {
    slots = new Range[tape.slotCount()];
    double[] constants = tape.constants();
    for (int k = 0; k < constants.length; k++) {
      Statement constant = program.constant(constants[k]);
      slots[tape.inputCount() + k] = new Range(constant, constant);
    }
  }

  /** Returns the kernel of some of a tape's instructions, which writes only the wanted slots. */
  static Kernel compile(Tape tape, int[] code, int[] wanted, CompiledKernel.Host host) {
    var compiler = new IntervalCode(tape);
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      compiler.record(code, at);
    }
    Arrays.stream(wanted).forEach(compiler::store);
    compiler.program.store(2, 0, compiler.leastRadicand);
    compiler.program.host = host;
    return compiler.program.compile();
  }

  private void record(int[] code, int at) {
    Op op = Op.ofCode(code[at]);
    int a = code[at + 2];
    int b = code[at + 3];
    int c = code[at + 4];
    slots[code[at + 1]] =
        switch (op) {
          case ADD -> sum(get(a), get(b));
          case SUB -> difference(get(a), get(b));
          case MUL -> product(a, b);
          case MUL_ADD -> sum(product(a, b), get(c));
          case MUL_SUB -> difference(get(c), product(a, b));
          case NEG -> new Range(program.negate(get(a).high), program.negate(get(a).low));
          case ABS -> size(get(a));
          case SQRT -> root(get(a));
          case MIN -> both("min", get(a), get(b));
          case MAX -> both("max", get(a), get(b));
          case DIV -> isFactor(get(b)) ? scaled(get(a), 1 / get(b).low.constant) : hosted(code, at);
          default -> hosted(code, at);
        };
  }

  private Range hosted(int[] code, int at) {
    Op op = Op.ofCode(code[at]);
    Arrays.stream(code, at + 2, at + 2 + op.arity()).forEach(this::store);
    Statement unused = program.constant(0);
    program.host(at, unused, unused, unused);
    if (op == Op.SIN_COS) {
      slots[code[at + 4]] = load(code[at + 4]);
    }
    return load(code[at + 1]);
  }

  private Range get(int slot) {
    if (slots[slot] == null) {
      slots[slot] = load(slot);
    }
    return slots[slot];
  }

  private Range load(int slot) {
    return new Range(program.load(0, slot), program.load(1, slot));
  }

  private void store(int slot) {
    Range range = slots[slot];
    if (range != null && !range.low.isConstant() && range.low.kind != Statement.Kind.LOAD) {
      program.store(0, slot, range.low);
      program.store(1, slot, range.high);
    }
  }

  private Range sum(Range a, Range b) {
    return new Range(program.add(a.low, b.low), program.add(a.high, b.high));
  }

  private Range difference(Range a, Range b) {
    return new Range(program.subtract(a.low, b.high), program.subtract(a.high, b.low));
  }

  private Range both(String function, Range a, Range b) {
    return new Range(program.math(function, a.low, b.low), program.math(function, a.high, b.high));
  }

  private Range size(Range a) {
    Statement beyond = program.math("max", a.low, program.negate(a.high));
    return new Range(
        program.math("max", beyond, program.constant(0)),
        program.math("max", program.negate(a.low), a.high));
  }

  private Range root(Range a) {
    leastRadicand = program.math("min", leastRadicand, program.math("min", a.low, a.high));
    Statement low = program.math("max", a.low, program.constant(0));
    return new Range(program.math("sqrt", low), program.math("sqrt", a.high));
  }

  private Range product(int first, int second) {
    Range a = get(first);
    Range b = get(second);
    if (first == second) {
      Range size = size(a);
      return new Range(
          program.multiply(size.low, size.low), program.multiply(size.high, size.high));
    }
    if (isFactor(a) || isFactor(b)) {
      return isFactor(a) ? scaled(b, a.low.constant) : scaled(a, b.low.constant);
    }
    Range byLow = hull(program.multiply(a.low, b.low), program.multiply(a.low, b.high));
    Range byHigh = hull(program.multiply(a.high, b.low), program.multiply(a.high, b.high));
    return new Range(
        program.math("min", byLow.low, byHigh.low), program.math("max", byLow.high, byHigh.high));
  }

  private Range hull(Statement one, Statement other) {
    return new Range(program.math("min", one, other), program.math("max", one, other));
  }

  /** Returns whether it is a constant whose sign tells the order of a product's ends. */
  private static boolean isFactor(Range a) {
    return a.low.isConstant() && a.low.constant != 0;
  }

  private Range scaled(Range a, double factor) {
    Statement byLow = program.multiply(a.low, program.constant(factor));
    Statement byHigh = program.multiply(a.high, program.constant(factor));
    return factor > 0 ? new Range(byLow, byHigh) : new Range(byHigh, byLow);
  }
}
