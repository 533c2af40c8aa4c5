package foreguard.runtime.internal.tape;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** A tape with its working space, for one thread. Only {@link #apply} allocates. */
public final class TapeFunction implements ToDoubleFunction<double[]>, DoubleUnaryOperator {
  private final Tape tape;
  private final Kernel kernel;
  private final double[] workspace;
  private final double[] results;
  private final double[] scalar = new double[1];

  /** Wraps a tape, which is interpreted. That is best for a few evaluations. */
  public TapeFunction(Tape tape) {
    this(tape, (in, out, slots, unused) -> tape.evaluate(in, out, slots));
  }

  private TapeFunction(Tape tape, Kernel kernel) {
    this.tape = tape;
    this.kernel = kernel;
    workspace = tape.newWorkspace();
    results = new double[tape.outputCount()];
  }

  /** Compiles a tape, for very many evaluations. The results are the same to the bit. */
  public static TapeFunction compiled(Tape tape) {
    return compiled(tape, false);
  }

  private static TapeFunction compiled(Tape tape, boolean wrapsAngles) {
    return tape.fitsKernel()
        ? new TapeFunction(tape, PointCode.compile(tape, wrapsAngles))
        : new TapeFunction(tape);
  }

  /**
   * The same for a law whose inputs are verified anyway, so that its rounding is of no account. It
   * wraps an angle without trigonometry.
   */
  public static TapeFunction compiledLaw(Tape tape) {
    return compiled(tape, true);
  }

  /** Returns the outputs, in an array that the next call reuses. Surplus arguments are ignored. */
  public double[] values(double... arguments) {
    kernel.run(arguments, results, workspace, workspace);
    return results;
  }

  /** Returns the outputs as a new array, for the parts laid end to end and padded with zeros. */
  public double[] apply(double[]... parts) {
    double[] arguments = new double[tape.inputCount()];
    int at = 0;
    for (double[] part : parts) {
      int length = Math.min(part.length, arguments.length - at);
      System.arraycopy(part, 0, arguments, at, length);
      at += length;
    }
    return values(arguments).clone();
  }

  /** Returns the least output: NaN if any is, and infinity if there are none. */
  public double least(double... arguments) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : values(arguments)) {
      least = Math.min(least, value);
    }
    return least;
  }

  /** Returns the first output. */
  @Override
  public double applyAsDouble(double[] arguments) {
    return values(arguments)[0];
  }

  /** Returns the first output of a tape with one input. */
  @Override
  public double applyAsDouble(double argument) {
    scalar[0] = argument;
    return applyAsDouble(scalar);
  }
}
