package foreguard.internal.loop;

import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.runtime.internal.model.DisturbanceLineSearch;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** The disturbances during one run. A <em>move</em> is an input, followed by their values. */
final class DisturbanceSignal {
  /** The worst is judged this share of the horizon ahead. */
  private static final double FORESIGHT = 0.02;

  /** A random value lasts for up to this share of the horizon. */
  private static final double LONGEST_HOLD = 0.25;

  /** What the worst disturbance lowers. */
  interface Height {
    double at(double time, double[] state);
  }

  private final DisturbanceSpec weather;
  private final RungeKutta integrator;
  private final Height height;
  private final double modelStep;
  private final SplittableRandom random;
  private final List<Optional<TapeFunction>> formulas;
  private final double[] values;
  private final double[] jumps;

  DisturbanceSignal(TruePlant plant, RungeKutta integrator, Height height) {
    this.integrator = integrator;
    this.height = height;
    weather = plant.weather();
    modelStep = plant.modelStep();
    random = new SplittableRandom(plant.seed()).split();
    formulas = weather.plays().stream().map(play -> play.formula().map(TapeFunction::new)).toList();
    values = new double[formulas.size()];
    jumps = new double[values.length];
  }

  /** Chooses the worst disturbances anew, against an input that is about to act. */
  void answer(double time, double[] state, double[] input) {
    if (!weather.plays().contains(Strategy.WORST)) {
      return;
    }
    double ahead = FORESIGHT * weather.horizon();
    int steps = (int) Math.ceil(ahead / modelStep);
    double[] end = new double[state.length];
    ToDoubleFunction<double[]> reached =
        chosen -> {
          adopt(chosen);
          integrator.advance(state, move(time, state, input), ahead, steps, end);
          return height.at(time + ahead, end);
        };
    DisturbanceLineSearch valleys = DisturbanceLineSearch.ofCases(weather.disturbances(), reached);
    Arrays.setAll(valleys.values, k -> reached.applyAsDouble(valleys.points[k]));
    valleys.search();
    adopt(valleys.bottom);
  }

  private void adopt(double[] chosen) {
    Arrays.setAll(
        values, i -> weather.plays().get(i).equals(Strategy.WORST) ? chosen[i] : values[i]);
  }

  /** Returns the move at a time. A random value is kept until a call reaches its jump. */
  double[] move(double time, double[] state, double[] input) {
    double[] move = Arrays.copyOf(input, input.length + values.length);
    for (int i = 0; i < values.length; i++) {
      if (formulas.get(i).isPresent()) {
        values[i] = formulas.get(i).get().apply(state, new double[] {time})[0];
      } else if (weather.plays().get(i).random() && time >= jumps[i]) {
        InputBounds range = weather.disturbances().bounds().get(i);
        double share = Math.max(0, Math.min(1, random.nextDouble(-0.5, 1.5)));
        values[i] = (1 - share) * range.min() + share * range.max();
        jumps[i] = time + LONGEST_HOLD * weather.horizon() * random.nextDouble();
      }
      move[input.length + i] = values[i];
    }
    return move;
  }
}
