package foreguard.internal.loop;

import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.runtime.internal.model.DisturbanceLineSearch;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** The disturbances during one run. */
final class DisturbanceSignal {
  /** The worst is judged this share of the horizon ahead. */
  private static final double LOOKAHEAD = 0.02;

  /** A random value lasts for up to this share of the horizon. */
  private static final double LONGEST_HOLD = 0.25;

  /** A formula's value may be held while it changes by at most this share of its range. */
  private static final double STEADY = 0.02;

  private final DisturbanceSpec spec;
  private final RungeKutta integrator;

  /** The worst disturbances lower its barrier. */
  private final LoopFilter opposed;

  /** An online plant has the time as one more state, which formulas take apart from the others. */
  private final int states;

  private final double modelStep;
  private final SplittableRandom random;
  private final List<Optional<TapeFunction>> formulas;
  private final List<Optional<IntervalTape>> bounds;
  private final double[] values;
  private final double[] jumps;

  DisturbanceSignal(LoopSpec loop, LoopFilter opposed, RungeKutta integrator) {
    this.integrator = integrator;
    spec = loop.plant().disturbances();
    modelStep = loop.plant().modelStep();
    this.opposed = opposed;
    states = loop.problem().model().states().size();
    random = new SplittableRandom(loop.plant().seed()).split();
    formulas =
        spec.strategies().stream().map(each -> each.formula().map(TapeFunction::new)).toList();
    bounds = spec.strategies().stream().map(each -> each.formula().map(IntervalTape::new)).toList();
    values = new double[formulas.size()];
    jumps = new double[values.length];
  }

  /** Chooses the worst disturbances anew, against an input that is about to act. */
  void chooseWorst(double time, double[] state, double[] input) {
    if (!spec.strategies().contains(Strategy.WORST)) {
      return;
    }
    double ahead = LOOKAHEAD * spec.horizon();
    int steps = (int) Math.ceil(ahead / modelStep);
    double[] end = new double[state.length];
    ToDoubleFunction<double[]> reached =
        chosen -> {
          adopt(chosen);
          integrator.advance(state, appendTo(time, state, input), ahead, steps, end);
          return opposed.barrier(time + ahead, end);
        };
    DisturbanceLineSearch line = DisturbanceLineSearch.ofCases(spec.model(), reached);
    Arrays.setAll(line.values, k -> reached.applyAsDouble(line.points[k]));
    line.search();
    adopt(line.bottom);
  }

  private void adopt(double[] chosen) {
    Arrays.setAll(
        values, i -> spec.strategies().get(i).equals(Strategy.WORST) ? chosen[i] : values[i]);
  }

  /** Returns whether bounds show that no formula changes much, from a state on until some time. */
  boolean isSteady(double from, double to, double[] state, double[] input) {
    if (bounds.stream().noneMatch(Optional::isPresent)) {
      return true;
    }
    double[] end = new double[state.length];
    if (!integrator.advance(state, appendTo(from, state, input), to - from, 1, end)) {
      return true;
    }
    double[] low = new double[states + 1];
    double[] high = new double[low.length];
    Arrays.setAll(low, i -> i < states ? Math.min(state[i], end[i]) : from);
    Arrays.setAll(high, i -> i < states ? Math.max(state[i], end[i]) : to);
    for (int i = 0; i < values.length; i++) {
      if (bounds.get(i).isPresent()) {
        IntervalTape formula = bounds.get(i).get();
        formula.bound(low, high);
        InputBounds range = spec.model().bounds().get(i);
        double size = Math.max(range.max() - range.min(), Math.abs(values[i]));
        if (formula.high(0) - formula.low(0) > STEADY * size) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns an input followed by the disturbances. A random one is kept until its next jump. */
  double[] appendTo(double time, double[] state, double[] input) {
    double[] all = Arrays.copyOf(input, input.length + values.length);
    for (int i = 0; i < values.length; i++) {
      if (formulas.get(i).isPresent()) {
        values[i] =
            formulas.get(i).get().apply(Arrays.copyOf(state, states), new double[] {time})[0];
      } else if (spec.strategies().get(i).random() && time >= jumps[i]) {
        InputBounds range = spec.model().bounds().get(i);
        double share = Math.max(0, Math.min(1, random.nextDouble(-0.5, 1.5)));
        values[i] = (1 - share) * range.min() + share * range.max();
        jumps[i] = time + LONGEST_HOLD * spec.horizon() * random.nextDouble();
      }
      all[input.length + i] = values[i];
    }
    return all;
  }
}
