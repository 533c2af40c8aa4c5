package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.tape.Statement.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * Records straight-line arithmetic on four arrays, to compile it to a {@link Kernel}. Statements
 * run in the order in which they were recorded, and round as the same Java would.
 */
public final class Program {
  private final List<Statement> statements = new ArrayList<>();

  /** Returns a number. */
  public Statement constant(double value) {
    var constant = new Statement(Kind.CONSTANT);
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
    return record(Kind.ARITHMETIC, Assembler.DADD, a, b);
  }

  /** Returns a - b. */
  public Statement subtract(Statement a, Statement b) {
    return record(Kind.ARITHMETIC, Assembler.DSUB, a, b);
  }

  /** Returns a b. */
  public Statement multiply(Statement a, Statement b) {
    return record(Kind.ARITHMETIC, Assembler.DMUL, a, b);
  }

  /** Returns a / b. */
  public Statement divide(Statement a, Statement b) {
    return record(Kind.ARITHMETIC, Assembler.DDIV, a, b);
  }

  /** Returns -a. */
  public Statement negate(Statement a) {
    return record(Kind.ARITHMETIC, Assembler.DNEG, a);
  }

  /** Returns the result of one of {@link Math}'s functions of doubles. */
  public Statement math(String name, Statement... arguments) {
    return call(Math.class, name, arguments);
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
    record(Kind.SIN_COS, 0, angle).isNeeded = true;
    return new Statement[] {load(Assembler.SPILLED, 0), load(Assembler.SPILLED, 1)};
  }

  private Statement record(Kind kind, int index, Statement... operands) {
    var statement = new Statement(kind, operands);
    statement.index = index;
    statements.add(statement);
    return statement;
  }

  /** Returns its kernel, without the statements that nothing needs. Call it once. */
  public Kernel compile() {
    return assemble();
  }

  Kernel compile(CompiledKernel.Host host) {
    CompiledKernel kernel = assemble();
    kernel.host = host;
    return kernel;
  }

  private CompiledKernel assemble() {
    for (int k = statements.size() - 1; k >= 0; k--) {
      for (Statement operand : statements.get(k).operands) {
        operand.isNeeded |= statements.get(k).isNeeded;
      }
    }
    statements.removeIf(statement -> !statement.isNeeded);
    return Assembler.assemble(statements);
  }
}
