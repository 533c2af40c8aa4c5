package foreguard.runtime.internal.tape;

/** What the classes that are written at run time extend. It holds their working memory. */
abstract class CompiledKernel implements Kernel {
  /** Does the operations that a kernel does not hold itself. */
  interface Host {
    double apply(int operation, double a, double b, double c);
  }

  /** The values that one of its methods leaves for another. */
  double[] spilled = {};

  Host host = (operation, a, b, c) -> Double.NaN;

  static double wrap(double angle) {
    return angle - 2 * Math.PI * Math.rint(angle * (0.5 / Math.PI));
  }

  static double select(double a, double b, double c) {
    return a >= 0 ? b : c;
  }
}
