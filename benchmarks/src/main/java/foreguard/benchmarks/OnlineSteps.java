package foreguard.benchmarks;

import foreguard.OnlineFilter;
import foreguard.Problem;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Replays a recorded run in a new online filter: at once after {@code build()}, and then until the
 * JVM is warm. For each of the two it prints a line with every step's seconds of processor time. It
 * is one file and uses only the public classes, so that it also runs on an earlier build.
 *
 * <p>Arguments: the problem; a file with each step's time, state, baseline and input on a line; the
 * seconds to warm up for; and the period, slope, margin and weights.
 */
public final class OnlineSteps {
  private static final int TIMED_PASSES = 5;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private OnlineSteps() {}

  /** See the class. */
  public static void main(String[] args) throws IOException {
    double[][] steps =
        Files.readAllLines(Path.of(args[1])).stream()
            .map(line -> numbers(line.split(" ", -1), 0))
            .toArray(double[][]::new);
    double[] numbers = numbers(args, 2);
    double[] weights = Arrays.copyOfRange(numbers, 4, numbers.length);
    var builder = OnlineFilter.builder(Problem.load(Path.of(args[0]))).period(numbers[1]);
    try (var filter = builder.slope(numbers[2]).margin(numbers[3]).weights(weights).build()) {
      double[] cold = replay(filter, steps, weights.length);
      long began = System.nanoTime();
      while (System.nanoTime() - began < 1e9 * numbers[0]) {
        replay(filter, steps, weights.length);
      }
      double[][] passes = new double[TIMED_PASSES][];
      Arrays.setAll(passes, unused -> replay(filter, steps, weights.length));
      double[] warm = new double[steps.length];
      Arrays.setAll(warm, k -> median(passes, k));
      System.out.println(Arrays.toString(cold));
      System.out.println(Arrays.toString(warm));
    }
  }

  private static double[] numbers(String[] words, int from) {
    return Arrays.stream(words).skip(from).mapToDouble(Double::parseDouble).toArray();
  }

  private static double median(double[][] passes, int step) {
    return Arrays.stream(passes)
        .mapToDouble(pass -> pass[step])
        .sorted()
        .toArray()[passes.length / 2];
  }

  private static double[] replay(OnlineFilter filter, double[][] steps, int inputs) {
    double[] seconds = new double[steps.length];
    double[] input = new double[inputs];
    for (int k = 0; k < steps.length; k++) {
      int end = steps[k].length;
      double[] state = Arrays.copyOfRange(steps[k], 1, end - 2 * inputs);
      double[] baseline = Arrays.copyOfRange(steps[k], end - 2 * inputs, end - inputs);
      long began = THREADS.getCurrentThreadCpuTime();
      filter.step(steps[k][0], state, baseline, input);
      seconds[k] = (THREADS.getCurrentThreadCpuTime() - began) / 1e9;
      if (!Arrays.equals(input, 0, inputs, steps[k], end - inputs, end)) {
        throw new IllegalStateException("step " + k + " is not the recorded one");
      }
    }
    filter.reset();
    return seconds;
  }
}
