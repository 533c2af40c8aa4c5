package foreguard.runtime.internal.tape;

import java.lang.invoke.MethodHandles;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The class file of a {@link Kernel}, as chapter 4 of the JVM's specification lays it out. Its
 * methods have no branches, so they need no stack maps.
 */
final class ClassFile {
  static final String KERNEL = nameOf(CompiledKernel.class);
  static final String SELF = KERNEL + "Code";

  /** The tags of the constants that refer to members. */
  static final int FIELD = 9;

  static final int METHOD = 10;
  static final int INTERFACE_METHOD = 11;

  private static final int UTF8 = 1;
  private static final int DOUBLE = 6;
  private static final int CLASS = 7;
  private static final int NAME_AND_TYPE = 12;
  private static final int JAVA_17 = 61;
  private static final int FINAL_SUPER = 0x30;
  private static final int MOST_STACK = 12;

  /** Equal files share a class, and so its machine code, for as long as a kernel uses it. */
  private static final Map<ByteBuffer, WeakReference<Class<?>>> DEFINED = new HashMap<>();

  /** The size of the largest class that was defined since this was last cleared. */
  static final AtomicLong LARGEST_NEW = new AtomicLong();

  private final Map<Object, Integer> indices = new HashMap<>();
  private final Map<Object, Integer> members = new HashMap<>();
  private final Bytes pool = new Bytes();
  private final Bytes methods = new Bytes();
  private int poolSize = 1;
  private int methodCount;

  /** Numbers of one, two and four bytes, with the high byte first. */
  static final class Bytes {
    private byte[] content = new byte[16];
    private int size;

    Bytes u1(int value) {
      reserve(1);
      content[size++] = (byte) value;
      return this;
    }

    Bytes u2(int value) {
      return u1(value >> 8).u1(value);
    }

    Bytes u4(int value) {
      return u2(value >> 16).u2(value);
    }

    Bytes then(byte[] more) {
      reserve(more.length);
      System.arraycopy(more, 0, content, size, more.length);
      size += more.length;
      return this;
    }

    byte[] toArray() {
      return Arrays.copyOf(content, size);
    }

    private void reserve(int more) {
      if (size + more > content.length) {
        content = Arrays.copyOf(content, 2 * (size + more));
      }
    }
  }

  static String nameOf(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  /** Returns the index of a number in the constant pool. */
  int number(double value) {
    long bits = Double.doubleToRawLongBits(value);
    return entry(bits, new Bytes().u1(DOUBLE).u4((int) (bits >> 32)).u4((int) bits), 2);
  }

  /**
   * Returns that of a field or a method. Its name must be the only one in its class that is used.
   */
  int member(int tag, String owner, String name, String type) {
    return members.computeIfAbsent(
        List.of(owner, name),
        unused -> pair(tag, type(owner), pair(NAME_AND_TYPE, text(name), text(type))));
  }

  private int pair(int tag, int first, int second) {
    return entry(List.of(tag, first, second), new Bytes().u1(tag).u2(first).u2(second), 1);
  }

  private int type(String name) {
    return entry(List.of(name), new Bytes().u1(CLASS).u2(text(name)), 1);
  }

  private int text(String ascii) {
    byte[] letters = ascii.getBytes(StandardCharsets.US_ASCII);
    return entry(ascii, new Bytes().u1(UTF8).u2(letters.length).then(letters), 1);
  }

  private int entry(Object key, Bytes content, int width) {
    Integer known = indices.putIfAbsent(key, poolSize);
    if (known != null) {
      return known;
    }
    pool.then(content.toArray());
    poolSize += width;
    return poolSize - width;
  }

  void addMethod(int access, String name, String type, int locals, Bytes code) {
    methodCount++;
    methods.u2(access).u2(text(name)).u2(text(type)).u2(1).u2(text("Code")).u4(12 + code.size);
    methods.u2(MOST_STACK).u2(locals).u4(code.size).then(code.toArray()).u2(0).u2(0);
  }

  /** Returns a new instance. Its class is hidden, so the JVM can unload it. */
  CompiledKernel instantiate() {
    Bytes body = new Bytes().u2(FINAL_SUPER).u2(type(SELF)).u2(type(KERNEL)).u2(0).u2(0);
    body.u2(methodCount).then(methods.toArray()).u2(0);
    Bytes file = new Bytes().u4(0xCAFEBABE).u4(JAVA_17).u2(poolSize).then(pool.toArray());
    try {
      Class<?> type = define(file.then(body.toArray()).toArray());
      return type.asSubclass(CompiledKernel.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load a compiled tape", e);
    }
  }

  private static synchronized Class<?> define(byte[] file) throws IllegalAccessException {
    WeakReference<Class<?>> known = DEFINED.get(ByteBuffer.wrap(file));
    Class<?> type = known == null ? null : known.get();
    if (type == null) {
      DEFINED.values().removeIf(reference -> reference.refersTo(null));
      type = MethodHandles.lookup().defineHiddenClass(file, true).lookupClass();
      LARGEST_NEW.accumulateAndGet(file.length, Math::max);
      DEFINED.put(ByteBuffer.wrap(file), new WeakReference<>(type));
    }
    return type;
  }
}
