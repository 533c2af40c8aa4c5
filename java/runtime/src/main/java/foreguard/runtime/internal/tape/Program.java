package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.tape.Statement.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Records straight-line arithmetic on four arrays, to compile it to a {@link Kernel}. Statements
 * run in the order in which they were recorded, and round as the same Java would.
 */
public final class Program {
  private static final int MOST_SHARED = 1000;

  private final List<Statement> statements = new ArrayList<>();
  private final Map<Object, Statement> known = new HashMap<>();
  CompiledKernel.Host host = (operation, a, b, c) -> Double.NaN;

  /** Returns the bytes of the largest new class since the last call. The JIT has yet to see it. */
  public static long takeLargestNewClass() {
    return ClassFile.LARGEST_NEW.getAndSet(0);
  }

  /** Returns a number. */
  public Statement constant(double value) {
    Statement constant = known.computeIfAbsent(value, unused -> new Statement(Kind.CONSTANT));
    constant.constant = value;
    return constant;
  }

  /** Reads an entry of an array. */
  public Statement load(int array, int index) {
    Statement load = record(Kind.LOAD, index);
    load.array = array;
    return load;
  }

  /** Writes one. */
  public void store(int array, int index, Statement value) {
    Statement store = record(Kind.STORE, index, value);
    store.array = array;
    store.isNeeded = true;
  }

  /** Returns a + b. */
  public Statement add(Statement a, Statement b) {
    return arithmetic(Assembler.DADD, a, b);
  }

  /** Returns a - b. */
  public Statement subtract(Statement a, Statement b) {
    return arithmetic(Assembler.DSUB, a, b);
  }

  /** Returns a b. */
  public Statement multiply(Statement a, Statement b) {
    return arithmetic(Assembler.DMUL, a, b);
  }

  /** Returns a / b. */
  public Statement divide(Statement a, Statement b) {
    return arithmetic(Assembler.DDIV, a, b);
  }

  /** Returns -a. */
  public Statement negate(Statement a) {
    return arithmetic(Assembler.DNEG, a);
  }

  /** Returns the result of one of {@link Math}'s functions of doubles. */
  public Statement math(String name, Statement... arguments) {
    return call(Math.class, name, arguments);
  }

  /** Returns {@code a >= 0 ? b : c}. */
  public Statement select(Statement a, Statement b, Statement c) {
    return call(CompiledKernel.class, "select", a, b, c);
  }

  /** Runs other code at this point. All such calls in a program must run the same. */
  public void callOut(Runnable code) {
    host =
        (operation, a, b, c) -> {
          code.run();
          return 0;
        };
    host(0, constant(0), constant(0), constant(0));
  }

  Statement call(Class<?> owner, String name, Statement... arguments) {
    Statement call = record(Kind.CALL, 0, arguments);
    call.owner = owner;
    call.name = name;
    return call;
  }

  /** Has the host do an operation, also if nothing uses its result. */
  Statement host(int operation, Statement a, Statement b, Statement c) {
    Statement call = record(Kind.HOST, operation, a, b, c);
    call.isNeeded = true;
    return call;
  }

  /** Returns the sine and the cosine. */
  Statement[] sinCos(Statement angle) {
    if (angle.sinCos.length == 0) {
      Statement both = record(Kind.SIN_COS, 0, angle);
      angle.sinCos = new Statement[] {record(Kind.LOAD, 0, both), record(Kind.LOAD, 1, both)};
      angle.sinCos[0].array = Assembler.SPILLED;
      angle.sinCos[1].array = Assembler.SPILLED;
    }
    return angle.sinCos;
  }

  /** Stages of RK4 often agree, and then share their sines. So a short program repeats nothing. */
  private Statement arithmetic(int instruction, Statement... operands) {
    return statements.size() > MOST_SHARED
        ? record(Kind.ARITHMETIC, instruction, operands)
        : known.computeIfAbsent(
            List.of(instruction, operands[0], operands[operands.length - 1]),
            unused -> record(Kind.ARITHMETIC, instruction, operands));
  }

  private Statement record(Kind kind, int index, Statement... operands) {
    var statement = new Statement(kind, operands);
    statement.index = index;
    statements.add(statement);
    return statement;
  }

  /** Returns its kernel, without the statements that nothing needs. Call it once. */
  public Kernel compile() {
    for (int k = statements.size() - 1; k >= 0; k--) {
      for (Statement operand : statements.get(k).operands) {
        operand.isNeeded |= statements.get(k).isNeeded;
      }
    }
    statements.removeIf(statement -> !statement.isNeeded);
    CompiledKernel kernel = Assembler.assemble(statements);
    kernel.host = host;
    return kernel;
  }
}
