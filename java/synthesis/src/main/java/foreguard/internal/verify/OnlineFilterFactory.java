package foreguard.internal.verify;

import foreguard.Problem;
import foreguard.internal.domain.Domain;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.cbf.DefaultTuning;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Makes an online filter for each thread, in place of a table. */
public final class OnlineFilterFactory implements FilterFactory {
  private static final int MOST_DRAWS = 5000;
  private static final int MOST_SOLVES = 60;
  private static final int BISECTIONS = 4;

  /** After this many unsafe draws, each is taken nearer to the scenario's start or the middle. */
  private static final int UNIFORM_SOLVES = 8;

  private static final double SHRINKAGE = 0.85;

  private final Function<OnlineSetup, StartValues> starts;
  private final DefaultTuning scales;

  /** Prepares the values that choose the starts. */
  public OnlineFilterFactory(Problem problem) {
    starts = StartValues.of(problem);
    scales = OnlineSystem.of(problem.definition()).scales();
  }

  @Override
  public Workspace open(LoopSpec spec, double period) {
    return new OnlineWorkspace(spec, period);
  }

  @Override
  public double largest() {
    return scales.largestValue();
  }

  @Override
  public LoopFilter.Settings defaults() {
    double slope = scales.slope();
    return new LoopFilter.Settings(
        scales.period(), slope, scales.margin(slope), scales.lookahead());
  }

  /** One thread's online filter, and values of its own that find starts with H above 0. */
  private final class OnlineWorkspace implements Workspace {

    private final LoopSpec spec;
    private final double period;
    private final Domain box;
    private final ToDoubleBiFunction<Double, double[]> constraint;
    private final StartValues values;
    private @Nullable ClosedLoop loop;
    private double[] solved = {};
    private double value;

    OnlineWorkspace(LoopSpec spec, double period) {
      this.spec = spec;
      this.period = period;
      OnlineSetup setup = spec.online().orElseThrow();
      box = spec.problem().model().definition().stateBox();
      constraint = setup.newClearance();
      values = starts.apply(setup);
    }

    @Override
    public ClosedLoop loop() {
      if (loop == null) {
        loop = ClosedLoop.of(spec, Optional.empty(), period, true);
      }
      return loop;
    }

    @Override
    public double[] start(boolean nearEdge, RandomGenerator random) {
      double[] inside = anywhere(random);
      double[] outside = box.sample(random);
      for (int draw = 0; nearEdge && draw < UNIFORM_SOLVES && solve(outside) > 0; draw++) {
        outside = box.sample(random);
      }
      return FilterFactory.bisect(inside, outside, nearEdge ? BISECTIONS : 0, x -> solve(x) > 0);
    }

    private double[] anywhere(RandomGenerator random) {
      for (int draw = 0, solves = 0; draw < MOST_DRAWS && solves < MOST_SOLVES; draw++) {
        double[] state = box.sample(random);
        double share = Math.pow(SHRINKAGE, Math.max(0, solves - UNIFORM_SOLVES));
        Arrays.setAll(state, i -> centre(i) + share * (state[i] - centre(i)));
        if (solve(state) > 0) {
          return state;
        }
        solves += clearance(0, state) > 0 ? 1 : 0;
      }
      throw new InvalidInputException(
          spec.name()
              + ": no state with H above 0 was found, so no run can start; run check, and see that"
              + " the states' ranges hold safe states");
    }

    private double centre(int state) {
      return spec.own()
          .map(own -> own.start()[state])
          .orElse((box.range(state).min() + box.range(state).max()) / 2);
    }

    private double solve(double[] state) {
      if (!Arrays.equals(state, solved)) {
        solved = state.clone();
        double h = clearance(0, state);
        value = h > 0 ? values.at(state) : h;
      }
      return value;
    }

    @Override
    public boolean isInner(double[] start) {
      return solve(start) > INNER * largest();
    }

    /** A baseline knows what the filter knew at its last step. */
    @Override
    public double barrier(double time, double[] state) {
      return loop().filter().barrier(time, state);
    }

    @Override
    public double clearance(double time, double[] state) {
      return constraint.applyAsDouble(time, state);
    }

    @Override
    public void close() {
      if (loop != null) {
        loop.close();
      }
      values.close();
    }
  }
}
