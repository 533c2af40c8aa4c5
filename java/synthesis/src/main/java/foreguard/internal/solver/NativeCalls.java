package foreguard.internal.solver;

import foreguard.internal.nativelib.NativeLibrary;
import foreguard.internal.symbolic.Slope;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Curve;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.MapFrame;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** Numbers the maps and lookups that a program's tapes call, and hands them to a solver. */
final class NativeCalls {
  /** The size of the native enum Reading. */
  private static final int READINGS = 6;

  /** The method that the native Solver and Tracker have in common. */
  @FunctionalInterface
  interface Receiver {
    void define(int index, int[] words, int wordCount, double[] numbers, int numberCount);
  }

  private final List<Measured> sources = new ArrayList<>();

  /** Makes a native object that chooses its kernels. */
  static <T> T construct(Supplier<T> constructor) {
    NativeLibrary.load();
    try {
      return constructor.get();
    } catch (RuntimeException e) {
      // Only its message survives a C++ exception's way into Java.
      String message = String.valueOf(e.getMessage());
      throw message.startsWith("FOREGUARD_SIMD") ? new InvalidInputException(message, e) : e;
    }
  }

  /** Returns a tape's code, in which a call's c says what to read from which source. */
  int[] code(Tape tape) {
    int[] code = tape.code();
    if (tape.calls().isEmpty()) {
      return code;
    }
    double[] slots = tape.newWorkspace();
    for (int at = 0; at < code.length; at += Tape.INSTRUCTION_LENGTH) {
      if (code[at] == Op.CALL.code()) {
        code[at + 4] = number(tape.calls().get((int) slots[code[at + 4]]));
      }
    }
    return code;
  }

  private int number(Measured function) {
    if (function instanceof Slope slope) {
      int order = slope.byX() + slope.byY();
      return number(slope.source()) + order * (order + 1) / 2 + slope.byY();
    }
    if (!sources.contains(function)) {
      sources.add(function);
    }
    return READINGS * sources.indexOf(function);
  }

  void defineAll(Receiver solver) {
    sources.forEach(source -> define(solver, source));
  }

  /** Gives a solver this content for the source of the same name, if its tapes call that. */
  void define(Receiver solver, Measured content) {
    int index = sources.stream().map(Measured::name).toList().indexOf(content.name());
    if (index >= 0) {
      int[] words = content instanceof DistanceMap map ? map.inCells().words() : new int[0];
      double[] numbers = numbers(content);
      solver.define(index, words, words.length, numbers, numbers.length);
    }
  }

  private static double[] numbers(Measured content) {
    if (content instanceof Curve curve) {
      return DoubleStream.concat(DoubleStream.of(curve.xs()), DoubleStream.of(curve.ys()))
          .toArray();
    }
    var map = (DistanceMap) content;
    MapFrame frame = map.frame();
    return new double[] {
      map.cells().width(),
      map.cells().height(),
      frame.resolution(),
      frame.x(),
      frame.y(),
      map.cos(),
      map.sin()
    };
  }
}
