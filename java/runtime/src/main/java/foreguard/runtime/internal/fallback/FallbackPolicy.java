package foreguard.runtime.internal.fallback;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.algebra.LeastSquares;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** A fallback's law with its working memory, for one thread. Its inputs are always in U. */
public final class FallbackPolicy {
  private final Fallback fallback;
  private final InputSet inputSet;

  /** The state, and then any parameters and biases. */
  final double[] arguments;

  /** What is added to each input, to make up for a change of f. */
  private double[] offsets;

  /** The same for the biases that the watcher has found. */
  final double[] shifts;

  private Tape tape;
  private TapeFunction law;

  /** Prepares the working memory. */
  public FallbackPolicy(Fallback fallback, InputSet inputSet) {
    this.fallback = fallback;
    tape = fallback.law();
    this.inputSet = inputSet;
    law = function();
    offsets = new double[tape.outputCount()];
    shifts = new double[offsets.length];
    arguments = new double[tape.inputCount()];
  }

  /** A law that is not timed yet is only being tried, too briefly to be worth compiling. */
  private TapeFunction function() {
    return fallback.knots() > 0 ? TapeFunction.compiledLaw(tape) : new TapeFunction(tape);
  }

  /** Returns the law and its timing. */
  public Fallback fallback() {
    return fallback;
  }

  /** Sets the parameters, if the law has any. */
  public void setParameters(double[] parameters) {
    int states = fallback.roles().count();
    System.arraycopy(
        parameters, 0, arguments, states, Math.min(parameters.length, arguments.length - states));
  }

  /** Shifts the law's inputs, so that it settles in the same motion under an f that has changed. */
  public void retrim(Dynamics dynamics) {
    if (fallback.trim().isEmpty()) {
      return;
    }
    Trim trim = fallback.trim().get();
    int states = trim.state().length;
    double[] scales = new double[states + offsets.length];
    Arrays.setAll(
        scales, i -> i < states ? fallback.roles().width(i) : inputSet.space().width(i - states));
    UnaryOperator<double[]> mismatch =
        point -> {
          double[] state = Arrays.copyOf(point, states);
          double[] input = new double[offsets.length];
          double[] rates = new double[states];
          offsets = Arrays.copyOfRange(point, states, point.length);
          choose(state, input);
          dynamics.evaluate(state, input, rates);
          Arrays.setAll(rates, i -> (rates[i] - trim.rates()[i]) / scales[i]);
          return rates;
        };
    double[] start = Arrays.copyOf(trim.state(), scales.length);
    double[] found = new LeastSquares(mismatch, scales).root(start, 1e-12).orElse(start);
    offsets = Arrays.copyOfRange(found, states, found.length);
  }

  /** Returns what is added to an input for the biases that the watcher has found. */
  public double shift(int input) {
    return shifts[input];
  }

  /** Replaces the map of the same name. */
  public void replace(Measured map) {
    tape = tape.calling(map);
    law = function();
  }

  /** Writes the input at a state. Where the law is not a number, it is the one nearest to 0. */
  public void choose(double[] state, double[] input) {
    for (int i = 0; i < state.length; i++) {
      arguments[i] = state[i];
    }
    double[] wanted = law.values(arguments);
    for (int j = 0; j < input.length; j++) {
      input[j] = wanted[j] + offsets[j] + shifts[j];
    }
    inputSet.limit(input);
  }
}
