package foreguard.runtime.internal.tape;

/** Straight-line arithmetic on four arrays, for one thread. Running it allocates nothing. */
public interface Kernel {
  /** Runs it on the arrays that its program knows as 0 to 3. */
  void run(double[] first, double[] second, double[] third, double[] fourth);
}
