package foreguard.runtime.internal.tape;

import foreguard.runtime.internal.elementary.SinCos;
import foreguard.runtime.internal.tape.ClassFile.Bytes;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns statements into a {@link Kernel}. Results live in local variables. The JIT leaves a method
 * of over 8,000 bytes to the interpreter, so a long program is cut into several, and the results
 * that cross a cut are <em>spilled</em> to an array.
 */
final class Assembler {
  /** The array of spilled values follows the four of the caller. */
  static final int SPILLED = 4;

  static final int DADD = 0x63;
  static final int DSUB = 0x67;
  static final int DMUL = 0x6b;
  static final int DDIV = 0x6f;
  static final int DNEG = 0x77;

  private static final int SIPUSH = 0x11;
  private static final int LDC2_W = 0x14;
  private static final int DLOAD = 0x18;
  private static final int ALOAD = 0x19;
  private static final int DALOAD = 0x31;
  private static final int DSTORE = 0x39;
  private static final int DASTORE = 0x52;
  private static final int IADD = 0x60;
  private static final int IMUL = 0x68;
  private static final int RETURN = 0xb1;
  private static final int GETFIELD = 0xb4;
  private static final int INVOKESPECIAL = 0xb7;
  private static final int INVOKESTATIC = 0xb8;
  private static final int INVOKEINTERFACE = 0xb9;
  private static final int WIDE = 0xc4;
  private static final int PUBLIC = 1;
  private static final int STATIC = 8;

  /** The operands and results in one method. Each takes about 4 bytes, and at most 14. */
  private static final int MOST_ACCESSES = 560;

  private static final String HOST = ClassFile.nameOf(CompiledKernel.Host.class);
  private static final String PART = "([D[D[D[D[DL" + HOST + ";)V";
  private static final int HOST_LOCAL = 5;

  private final ClassFile file = new ClassFile();
  private Bytes code = new Bytes();
  private int locals;

  /** The first two are for a sine and a cosine. */
  private int spills = 2;

  private Assembler() {}

  static CompiledKernel assemble(List<Statement> statements) {
    var assembler = new Assembler();
    List<List<Statement>> parts = assembler.cut(statements);
    for (int k = 0; k < parts.size(); k++) {
      assembler.addPart(k, parts.get(k));
    }
    assembler.addEntries(parts.size());
    CompiledKernel kernel = assembler.file.instantiate();
    kernel.spilled = new double[assembler.spills];
    return kernel;
  }

  private List<List<Statement>> cut(List<Statement> statements) {
    List<List<Statement>> parts = new ArrayList<>();
    int accesses = MOST_ACCESSES;
    for (Statement statement : statements) {
      if (accesses >= MOST_ACCESSES) {
        parts.add(new ArrayList<>());
        accesses = 0;
      }
      statement.method = parts.size() - 1;
      parts.get(statement.method).add(statement);
      accesses += statement.operands.length + 1;
      for (Statement operand : statement.operands) {
        if (operand.isVariable() && operand.method < statement.method && operand.spill < 0) {
          operand.spill = spills++;
        }
      }
    }
    return parts;
  }

  private void addPart(int number, List<Statement> statements) {
    code = new Bytes();
    locals = HOST_LOCAL + 1;
    statements.forEach(this::write);
    file.addMethod(STATIC, "part" + number, PART, locals, code.u1(RETURN));
  }

  /** Adds the constructor, and the method that runs the parts in turn. */
  private void addEntries(int parts) {
    int parent = file.member(ClassFile.METHOD, ClassFile.KERNEL, "<init>", "()V");
    code = new Bytes().u1(ALOAD).u1(0).u1(INVOKESPECIAL).u2(parent);
    file.addMethod(PUBLIC, "<init>", "()V", 1, code.u1(RETURN));
    int spilled = file.member(ClassFile.FIELD, ClassFile.KERNEL, "spilled", "[D");
    int host = file.member(ClassFile.FIELD, ClassFile.KERNEL, "host", "L" + HOST + ";");
    code = new Bytes();
    for (int k = 0; k < parts; k++) {
      for (int array = 1; array <= SPILLED; array++) {
        code.u1(ALOAD).u1(array);
      }
      code.u1(ALOAD).u1(0).u1(GETFIELD).u2(spilled).u1(ALOAD).u1(0).u1(GETFIELD).u2(host);
      invoke(ClassFile.SELF, "part" + k, PART);
    }
    file.addMethod(PUBLIC, "run", "([D[D[D[D)V", SPILLED + 1, code.u1(RETURN));
  }

  private void write(Statement statement) {
    switch (statement.kind) {
      case CONSTANT -> throw new IllegalStateException("a constant is only ever an operand");
      case LOAD -> {
        address(statement.array, statement.index);
        code.u1(DALOAD);
        keep(statement);
      }
      case STORE -> {
        address(statement.array, statement.index);
        pushOperands(statement);
        code.u1(DASTORE);
      }
      case ARITHMETIC -> {
        pushOperands(statement);
        code.u1(statement.index);
        keep(statement);
      }
      case CALL -> {
        pushOperands(statement);
        String type = "(" + "D".repeat(statement.operands.length) + ")D";
        invoke(ClassFile.nameOf(statement.owner), statement.name, type);
        keep(statement);
      }
      case HOST -> {
        address(HOST_LOCAL, statement.index);
        pushOperands(statement);
        int apply = file.member(ClassFile.INTERFACE_METHOD, HOST, "apply", "(IDDD)D");
        code.u1(INVOKEINTERFACE).u2(apply).u1(8).u1(0);
        keep(statement);
      }
      case SIN_COS -> {
        pushOperands(statement);
        address(SPILLED, 0);
        push(1);
        invoke(ClassFile.nameOf(SinCos.class), "store", "(D[DII)V");
      }
    }
  }

  private void pushOperands(Statement statement) {
    for (Statement operand : statement.operands) {
      if (operand.isConstant()) {
        code.u1(LDC2_W).u2(file.number(operand.constant));
      } else if (operand.method == statement.method) {
        local(DLOAD, operand.local);
      } else {
        address(SPILLED, operand.spill);
        code.u1(DALOAD);
      }
    }
  }

  /** Takes a result from the stack. */
  private void keep(Statement statement) {
    statement.local = locals;
    locals += 2;
    local(DSTORE, statement.local);
    if (statement.spill >= 0) {
      address(SPILLED, statement.spill);
      local(DLOAD, statement.local);
      code.u1(DASTORE);
    }
  }

  private void local(int instruction, int number) {
    if (number < 256) {
      code.u1(instruction).u1(number);
    } else {
      code.u1(WIDE).u1(instruction).u2(number);
    }
  }

  private void address(int reference, int index) {
    code.u1(ALOAD).u1(reference);
    push(index);
  }

  private void push(int number) {
    code.u1(SIPUSH).u2(number % Short.MAX_VALUE);
    if (number >= Short.MAX_VALUE) {
      code.u1(SIPUSH).u2(number / Short.MAX_VALUE).u1(SIPUSH).u2(Short.MAX_VALUE).u1(IMUL).u1(IADD);
    }
  }

  private void invoke(String owner, String name, String type) {
    code.u1(INVOKESTATIC).u2(file.member(ClassFile.METHOD, owner, name, type));
  }
}
