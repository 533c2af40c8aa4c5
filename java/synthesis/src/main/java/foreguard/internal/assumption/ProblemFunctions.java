package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.model.PathTracer;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A problem's f, h and score in plain Java, independent of the solver. For one thread. */
public final class ProblemFunctions {
  /** The error of a stretch of a path, as a share of each state's range. */
  private static final double TOLERANCE = 1e-4;

  /** What a call of f costs besides its instructions. */
  private static final int OVERHEAD = 20;

  private final TapeFunction rates;
  private final ProblemDefinition problem;
  private final Optional<TapeFunction> alpha;
  private final double gamma;
  private final double[] arguments;
  private final PathTracer tracer;
  private final int segmentWork;
  private long work;

  /** Compiled at its first use, so that a problem whose h has the time can be integrated. */
  private @Nullable TapeFunction constraint;

  /** Compiles the formulas. */
  public ProblemFunctions(ProblemDefinition problem) {
    List<Node> states = problem.model().states();
    Tape dynamics = Tapes.compile(problem.model().variables(), problem.model().rates());
    segmentWork = dynamics.instructionCount() + OVERHEAD;
    rates = new TapeFunction(dynamics);
    this.problem = problem;
    Node argument = states.get(0);
    alpha = problem.alpha().map(f -> Tapes.function(List.of(argument), List.of(f.apply(argument))));
    gamma = problem.gamma();
    arguments = new double[states.size() + problem.model().inputs().size()];
    double[] ranges =
        problem.model().stateBox().ranges().stream().mapToDouble(Domain.Range::scale).toArray();
    tracer =
        new PathTracer(
            new RungeKutta(new TapeDynamics(dynamics), ranges.length), ranges, TOLERANCE);
  }

  /** Returns h. */
  public double constraint(double[] state) {
    if (constraint == null) {
      constraint = Tapes.function(problem.model().states(), List.of(problem.constraint()));
    }
    return constraint.least(state);
  }

  /** Returns the term whose least value over time is H. */
  public double score(double[] state, double time) {
    double h = constraint(state);
    return h - time * (alpha.isPresent() ? Math.max(0, ascent(h)) : gamma);
  }

  /** Returns the rate at which the theory says that H can be raised from a low level. */
  public double ascent(double level) {
    return alpha.isPresent() ? -alpha.get().least(level) : gamma;
  }

  /** Returns f, in an array that the next call overwrites. */
  public double[] rates(double[] state, double[] input) {
    System.arraycopy(state, 0, arguments, 0, state.length);
    System.arraycopy(input, 0, arguments, state.length, input.length);
    return rates.values(arguments);
  }

  /** Integrates under a constant input in at least some steps. The end is NaN if that fails. */
  public double[] advance(double[] state, double[] input, double duration, int substeps) {
    double[] end = state.clone();
    for (tracer.begin(0, duration, duration / substeps); tracer.hasNext(); work += segmentWork) {
      tracer.skim(end, input);
    }
    return end;
  }

  /** Returns the work of integrating so far, in tape instructions for one call of f a segment. */
  long work() {
    return work;
  }
}
