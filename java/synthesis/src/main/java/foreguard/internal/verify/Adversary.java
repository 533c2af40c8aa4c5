package foreguard.internal.verify;

import foreguard.Model;
import foreguard.internal.loop.LoopSpec;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;

/**
 * A baseline that seeks the constraint, for one run. It decides seldom enough that its recording
 * fits in a scenario, and it knows the true plant and where the obstacles will be.
 */
final class Adversary implements BiFunction<Double, double[], double[]> {
  private static final int DECISIONS = 150;
  private static final int CHOICES = 27;
  private static final int MOST_SUBSTEPS = 16;

  /** It looks ahead, or keeps an input, for between these shares of the horizon. */
  private static final double SHORTEST = 0.02;

  private static final double LONGEST = 0.25;

  /** The kinds of baseline, which the runs take in turn. */
  enum Kind {
    OWN("the scenario's baseline"),
    BARRIER_DESCENT("greedy descent of the barrier"),
    CLEARANCE_DESCENT("greedy descent of h"),
    CONSTANT("a constant corner input"),
    SWITCHING("switching corner inputs");

    final String words;

    Kind(String words) {
      this.words = words;
    }

    /** Each kind has two runs in a row: one from anywhere, and one from the safe set's edge. */
    static Kind of(int run, boolean hasOwn) {
      Kind[] all = values();
      int first = hasOwn ? 0 : 1;
      return all[first + run / 2 % (all.length - first)];
    }
  }

  private final Kind kind;
  private final Model model;
  private final FilterFactory.Workspace workspace;
  private final RandomGenerator random;
  private final RungeKutta integrator;

  private final List<double[]> choices;
  private final int plantStates;
  private final int stepsPerDecision;
  private final double span;
  private final double modelStep;
  private double[] held;
  private double nextSwitch;
  private int step;

  Adversary(
      Kind kind,
      LoopSpec spec,
      double steps,
      FilterFactory.Workspace workspace,
      RandomGenerator random) {
    this.kind = kind;
    this.workspace = workspace;
    this.random = random;

    model = spec.problem().model();
    modelStep = spec.plant().modelStep();
    plantStates = spec.plant().dynamics().outputCount();
    integrator = new RungeKutta(new TapeDynamics(spec.plant().dynamics()), plantStates);

    stepsPerDecision = (int) Math.ceil(steps / DECISIONS);
    span = spec.problem().horizon() * SHORTEST * Math.pow(LONGEST / SHORTEST, random.nextDouble());
    choices = choices();
    held = corner();
  }

  @Override
  public double[] apply(Double time, double[] state) {
    if (step++ % stepsPerDecision == 0) {
      held =
          switch (kind) {
            case BARRIER_DESCENT, CLEARANCE_DESCENT -> lowest(time, state);
            case SWITCHING -> switched(time);
            case CONSTANT, OWN -> held;
          };
    }
    return held.clone();
  }

  private double[] switched(double time) {
    if (time < nextSwitch) {
      return held;
    }
    nextSwitch = time + span * random.nextDouble(0.5, 1.5);
    return corner();
  }

  private double[] lowest(double time, double[] measured) {
    // An online plant has the time as one more state.
    double[] state = Arrays.copyOf(measured, plantStates);
    Arrays.fill(state, measured.length, plantStates, time);
    double ahead = Math.min(span, MOST_SUBSTEPS * modelStep);
    int substeps = (int) Math.ceil(ahead / modelStep);
    double[] end = new double[state.length];
    double[] best = held;
    double least = Double.POSITIVE_INFINITY;
    for (double[] input : choices) {
      if (integrator.advance(state, input, ahead, substeps, end)) {
        double value =
            kind == Kind.BARRIER_DESCENT
                ? workspace.barrier(time + ahead, end)
                : workspace.clearance(time + ahead, end);
        if (value < least) {
          least = value;
          best = input;
        }
      }
    }
    return best;
  }

  /** Returns each input's ends and middle in all combinations, or else some random corners. */
  private List<double[]> choices() {
    int inputs = model.inputs().size();
    double lattice = Math.pow(3, inputs);
    List<double[]> all = new ArrayList<>();
    for (int choice = 0; choice < Math.min(lattice, CHOICES); choice++) {
      double[] input = corner();
      for (int i = 0, digits = choice; lattice <= CHOICES && i < inputs; i++, digits /= 3) {
        double min = model.definition().inputMin(i);
        double max = model.definition().inputMax(i);
        input[i] = new double[] {min, max, (min + max) / 2}[digits % 3];
      }
      all.add(input);
    }
    return all;
  }

  private double[] corner() {
    double[] input = new double[model.inputs().size()];
    for (int i = 0; i < input.length; i++) {
      input[i] =
          random.nextBoolean() ? model.definition().inputMin(i) : model.definition().inputMax(i);
    }
    return input;
  }
}
