package foreguard.internal.solver;

import foreguard.internal.bindings.CallOptions;
import foreguard.internal.bindings.Tracker;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.model.Mismatch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Owns a native tracker, which follows witnesses from step to step, and converts the user's units
 * to its own. The owner uses it from one thread at a time, and not once it is closed. No call
 * allocates on the Java heap: JNI copies arrays natively.
 */
public final class TrackingSolver implements AutoCloseable {
  /** The most states that a step may launch. */
  public static final int MOST_TARGETS = 3;

  /** How far inside F the solver aims, in the units of its rows, where a state spans about 8. */
  private static final double ROOM = 0.004;

  /** A search that misses by less than this may have failed only for want of that room. */
  private static final double NARROW_MISS = 10 * ROOM;

  /** The share of each input's range in gentle witnesses, and what one easing gives up. */
  private static final double GENTLE = 0.6;

  private static final double EASING = 0.125;

  private final Map<String, Measured> replaced = new HashMap<>();
  private Tracker tracker;
  private NativeCalls calls;
  private final CallOptions call = new CallOptions();
  private Units units;
  private final boolean onlyTerminalRows;
  private final double[] parameters;
  private final double[] scaled;
  private final double[] slopes;
  private final double[] plan;
  private final double[] numbers;
  private final double[] fixedInputs;
  private final int[] corrected;
  private final double[] easy;
  private final boolean canEase;
  private final int firstOfGaps;
  private final boolean isForSteps;

  /** The state that is 0 for the tracker. */
  private final double[] origin;

  /**
   * Opens a native tracker for a program.
   *
   * @param isForSteps whether its iterations are to be short, and all their code compiled at once
   */
  public TrackingSolver(TrackedProgram program, boolean isForSteps) {
    this.isForSteps = isForSteps;
    CompiledProblem compiled = program.compiled;
    var model = program.problem.model();
    units = compiled.units;
    int states = units.state.length;
    onlyTerminalRows = model.inputConstraints().isEmpty();
    corrected = program.corrected;
    parameters =
        new double
            [1 + model.parameters().size() + 2 * corrected.length + program.gapParameters + 2];
    firstOfGaps = parameters.length - 2 - program.gapParameters;
    origin = new double[states];
    parameters[parameters.length - 2] = 1;
    scaled = new double[MOST_TARGETS * states];
    slopes = new double[states];
    plan = units.newSolverPlans(1);
    numbers = new double[program.problem.steps() * (states + units.free.length * (1 + states))];
    fixedInputs = new double[model.inputs().size()];
    Arrays.setAll(fixedInputs, model::inputMin);
    easy = program.easy.orElse(new double[fixedInputs.length]);
    canEase = program.easy.isPresent();
    open(program);
  }

  private void open(TrackedProgram program) {
    CompiledProblem compiled = program.compiled;
    int[] words = compiled.words;
    tracker =
        NativeCalls.construct(
            () ->
                new Tracker(
                    words, words.length, compiled.numbers, compiled.numbers.length, isForSteps));
    units = compiled.units;
    calls = compiled.calls;
    calls.defineAll(tracker::define);
    replaced.values().forEach(map -> calls.define(tracker::define, map));
    units.convert(program.problem.options(), call);
    if (isForSteps) {
      tracker.prepare(call);
    }
  }

  /**
   * Changes to the same problem with other substeps. It forgets all but the maps, and allocates.
   */
  public void use(TrackedProgram program) {
    Tracker old = tracker;
    open(program);
    old.close();
  }

  /** Sets the start time and then the parameters, and the corrections of the rates. */
  public void setParameters(double[] values, Mismatch mismatch) {
    System.arraycopy(values, 0, parameters, 0, values.length);
    for (int k = 0; k < corrected.length; k++) {
      parameters[values.length + 2 * k] = mismatch.gain[corrected[k]];
      parameters[values.length + 2 * k + 1] = mismatch.bias[corrected[k]];
    }
    tracker.setParameters(parameters, parameters.length);
  }

  /** Sets some of the parameters of the stand-ins for gaps, from a position among them. */
  public void setGapParameters(int from, double[] values) {
    System.arraycopy(values, 0, parameters, firstOfGaps + from, values.length);
    tracker.setParameters(parameters, parameters.length);
  }

  /** Counts the last state, which is the time, from a new instant. A search must follow. */
  public void setEpoch(double time) {
    origin[origin.length - 1] = time;
  }

  /** Returns that instant, which is 0 at first. */
  public double epoch() {
    return origin[origin.length - 1];
  }

  /** Replaces the map of the same name. Unlike the other calls, this allocates. */
  public void replace(Measured map) {
    replaced.put(map.name(), map);
    calls.define(tracker::define, map);
  }

  /**
   * Forgets all, and searches thoroughly at a state. If F is too thin to aim inside, it aims at F
   * itself.
   */
  public void search(double[] state) {
    scale(state, 0);
    tracker.search(call, scaled, setRoom(ROOM));
    if (missesNarrowly()) {
      tracker.search(call, scaled, setRoom(0));
      if (tracker.miss() > 0) {
        tracker.search(call, scaled, setRoom(ROOM));
      }
    }
  }

  /** Forgets all, and aims at a state. Gentle witnesses have only a share of each input's range. */
  public void restart(double[] state, boolean gently) {
    parameters[parameters.length - 2] = gently ? GENTLE : 1;
    scale(state, 0);
    tracker.restart(call, scaled, setRoom(ROOM));
  }

  /**
   * Tries cold starts until it has a witness and has tried enough, for at most some iterations.
   * Returns how many it took. If F is too thin to aim inside, it aims at F itself.
   */
  public int seek(int budget) {
    int taken = tracker.seek(budget / 2, setRoom(parameters[parameters.length - 1]));
    boolean isThin = missesNarrowly();
    taken += tracker.seek(budget - taken, setRoom(isThin ? 0 : parameters[parameters.length - 1]));
    if (isThin && tracker.miss() > 0) {
      tracker.seek(0, setRoom(ROOM));
    }
    return taken;
  }

  /** Returns whether its witnesses can be made gentle. */
  public boolean canEase() {
    return canEase;
  }

  /**
   * Moves towards the gentle share or the whole without a search, slowly enough for witnesses to
   * follow.
   */
  public void ease(boolean gently) {
    parameters[parameters.length - 2] =
        gently ? Math.max(GENTLE, share() - EASING) : Math.min(1, share() + EASING);
  }

  /** Returns whether it has only a share of each range. */
  public boolean isGentle() {
    return share() < 1;
  }

  private double share() {
    return parameters[parameters.length - 2];
  }

  private boolean missesNarrowly() {
    return tracker.miss() > ROOM / 2 && tracker.miss() < NARROW_MISS;
  }

  /** Aims so far inside F, and returns by how much a witness may then miss its aim. */
  private double setRoom(double room) {
    parameters[parameters.length - 1] = room;
    tracker.setParameters(parameters, parameters.length);
    return onlyTerminalRows ? room / 2 : 0;
  }

  /** Adds to one state of all that is known, as when an angle wraps round. */
  public void shift(int state, double change) {
    tracker.shift(state, change / units.state[state]);
  }

  /** Starts a step, and returns the H that the best branch predicts, or -infinity. */
  public double arrive(double[] state, double[] gradient) {
    scale(state, 0);
    return unscale(tracker.arrive(scaled, slopes), gradient);
  }

  /**
   * Returns H at the first state launched, or else NaN and leaves the gradient, if its job goes on.
   */
  public double solved(double[] gradient) {
    double value = tracker.solved(slopes);
    return Double.isNaN(value) ? value : unscale(value, gradient);
  }

  /** Returns whether the job at that state has ended. */
  public boolean hasSolved() {
    return !Double.isNaN(tracker.solved(slopes));
  }

  /** Returns H near a state that was solved, or -infinity. */
  public double predict(double[] state) {
    scale(state, 0);
    return tracker.predict(scaled) * units.score;
  }

  /** Returns how far below its branch's optimum a value may be. */
  public double tolerance() {
    return call.tolerance() * units.score;
  }

  /** Starts solving at some states, of which the first matters most. */
  public void launch(double[][] targets, int count, boolean canWait) {
    for (int i = 0; i < count; i++) {
      scale(targets[i], i);
    }
    tracker.launch(scaled, count, canWait);
  }

  /** Gives an input for each knot, as one more start. */
  public void suggest(double[][] inputs) {
    for (int at = 0; at < plan.length; at++) {
      int j = at % units.free.length;
      double input = inputs[at / units.free.length][units.free[j]];
      plan[at] = (input + (1 / share() - 1) * (input - easy[units.free[j]])) / units.input[j];
    }
    tracker.suggest(plan);
  }

  /** Adds to that suggestion a guess of the state after each step, of which the last is in F. */
  public void suggestStates(double[][] states) {
    for (int k = 0; k < states.length; k++) {
      for (int i = 0; i < slopes.length; i++) {
        numbers[k * slopes.length + i] = (states[k][i] - origin[i]) / units.state[i];
      }
    }
    tracker.suggestStates(numbers);
  }

  /** Iterates until the first {@code awaited} targets are solved. Returns how often it did. */
  public int iterate(int budget, int awaited) {
    return tracker.iterate(budget, awaited);
  }

  /** Writes the witness of a branch for a state, the best first, or returns false. */
  public boolean witness(int rank, double[] state, FeedbackWitness witness) {
    scale(state, 0);
    if (!tracker.policy(rank, scaled, numbers)) {
      return false;
    }
    for (int k = 0, at = 0; k < witness.states.length; k++) {
      for (int i = 0; i < slopes.length; i++) {
        witness.states[k][i] = numbers[at++] * units.state[i] + origin[i];
      }
      System.arraycopy(fixedInputs, 0, witness.inputs[k], 0, fixedInputs.length);
      for (int j = 0; j < units.free.length; j++) {
        double input = numbers[at++] * units.input[j];
        witness.inputs[k][units.free[j]] = input + (share() - 1) * (input - easy[units.free[j]]);
      }
      for (int j = 0; j < units.free.length; j++) {
        double[] row = witness.gains[k][units.free[j]];
        for (int i = 0; i < row.length; i++) {
          row[i] = share() * numbers[at++] * units.input[j] / units.state[i];
        }
      }
    }
    return true;
  }

  private void scale(double[] state, int row) {
    for (int i = 0; i < slopes.length; i++) {
      scaled[row * slopes.length + i] = (state[i] - origin[i]) / units.state[i];
    }
  }

  private double unscale(double value, double[] gradient) {
    for (int i = 0; i < slopes.length; i++) {
      gradient[i] = Double.isFinite(value) ? slopes[i] * units.score / units.state[i] : 0;
    }
    return value * units.score;
  }

  @Override
  public void close() {
    tracker.close();
    call.close();
  }
}
