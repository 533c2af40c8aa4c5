package foreguard.internal.online;

import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.TrackedProgram;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.backup.BackupPolicy;
import foreguard.runtime.internal.cbf.PartScales;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.filter.FilterState;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.model.DeclaredEffects;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * All that changes in an online filter: the runtime's {@link FilterState}, with the solver as its
 * value function and backup policy, and the parameters and maps.
 */
public final class OnlineState implements AutoCloseable {

  private final Filter filter;
  private final FilterState filterState;
  private final ParametricTapes tapes;
  private final TrackingSolver solver;
  private final SolvedValueFunction value;
  private final Optional<FallbackPolicy> fallback;
  private final VerifiedValue verified;
  private final PartwiseAlpha alpha;
  private final double[] parameters;
  private final ProblemDefinition problem;
  private final boolean hasOwnFallback;
  private final boolean eases;
  private final StepWatch steps;
  private final BackupPolicy policy;
  private final Mismatch mismatch;
  private final Optional<DeclaredEffects> effects;

  /**
   * For how many steps in a row a parameter of f has changed, and whether one has since the last.
   */
  private int changesInRow;

  private boolean hasChanged;

  /** The user's state, and then the time if h or F depends on it. */
  private final double[] timedState;

  /** Opens a solver, which {@link #close} frees. */
  public OnlineState(CompiledFilter compiled) {
    filter = compiled.filter();
    OnlineSystem system = compiled.system();
    Tuning tuning = filter.tuning();
    ParametricForm form = system.problem().parametricForm();
    List<String> states = system.domain().names();
    parameters = form.usualValues();
    timedState = new double[states.size()];
    tapes = new ParametricTapes(form);
    var predictor = new Predictor(filter.model(), filter.timing(), tapes);
    effects = predictor.effects();
    mismatch = predictor.mismatch();
    var terminalSet =
        new ProblemTerminalSet(tapes, compiled.program(), !system.problem().reachesAtEnd());
    alpha = new PartwiseAlpha(tapes, tuning.alphaFor(Optional.of(system.plant())));
    DoubleUnaryOperator decay =
        b -> b + tuning.period() * (tuning.margin() - alpha.applyAsDouble(b));

    solver = new TrackingSolver(compiled.program());
    value = new SolvedValueFunction(solver, tapes, decay, states.size(), compiled.budget());
    problem = system.problem();
    eases = CompiledFilter.easesWhenSeen(filter);
    hasOwnFallback = system.hasOwnFallback();
    steps = new StepWatch(predictor, tapes, form, system.horizon());
    policy = new WitnessBackup(predictor, solver, value, terminalSet);
    var deadlock = new InputReweighting(predictor, tapes, system.positionRanges());
    fallback = filter.fallback().map(law -> new FallbackPolicy(law, predictor.inputSet()));
    filterState =
        new FilterState(
            tuning, predictor, fallback, new BarrierSet(), terminalSet, policy, deadlock);
    var obstacle = new Obstacle(tapes, new ObstacleFrame(states, states), new Shift(alpha));
    var samples = new Samples(new StateRoles(filter.model().states()), predictor.inputSet(), tapes);
    if (filter.fallback().filter(Fallback::rests).isPresent()) {
      alpha.fit(PartScales.of(obstacle, samples, tuning.period()), tuning);
    }
    filterState.add(new PlacedBarrier(value, obstacle), alpha);
    verified = new VerifiedValue(value, solver, filterState.verifier(), predictor);
  }

  /** Filters one input, under the present parameters. */
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    timedState[timedState.length - 1] = time;
    System.arraycopy(state, 0, timedState, 0, state.length);
    tapes.setParameters(parameters);
    if (effects.isPresent()) {
      effects.get().setParameters(parameters);
    }
    changesInRow = hasChanged ? changesInRow + 1 : 0;
    hasChanged = false;
    if (changesInRow > 0) {
      filterState.changeModel(changesInRow == 1);
    }
    if (steps.follow(parameters)) {
      ProblemDefinition finer = CompiledFilter.sampled(problem, filter.timing(), steps.substeps());
      solver.use(new TrackedProgram(finer, parameters, CompiledFilter.easyInput(filter)));
      policy.reset();
    }
    if (eases && mismatch.isSeen) {
      // With no plan, clearance comes before room for feedback.
      solver.ease(filterState.plan().passed());
    }
    solver.setParameters(parameters, mismatch);
    if (fallback.isPresent()) {
      fallback.get().setParameters(parameters);
    }
    alpha.moveTo(timedState);
    verified.expire();
    return filter.step(filterState, time, timedState, baseline, input);
  }

  /** Returns the part that a table's filter has too. */
  public FilterState filterState() {
    return filterState;
  }

  /**
   * Returns H at the last step's state. An explicit {@code checks_per_step} asks for the solver's
   * own.
   */
  public double verifiedValue() {
    return problem.scoresAtAllTimes() ? verified.get(filterState.plan()) : value.lastValue();
  }

  /** Returns H as the last step found it. */
  public SolvedValueFunction value() {
    return value;
  }

  /** Sets the parameter at a position. A derived fallback follows, as with a new mass. */
  public void set(int parameter, double number) {
    boolean changesTrim = parameters[1 + parameter] != number && steps.watches(1 + parameter);
    parameters[1 + parameter] = number;
    hasChanged |= changesTrim;
    if (changesTrim && !hasOwnFallback) {
      tapes.setParameters(parameters);
      fallback.ifPresent(law -> law.retrim(tapes));
    }
  }

  /** Replaces the map of the same name. The held plan counts only if it passes on the new one. */
  public void replace(Measured map) {
    tapes.replace(map);
    solver.replace(map);
    effects.ifPresent(known -> known.replace(map));
    fallback.ifPresent(law -> law.replace(map));
  }

  @Override
  public void close() {
    solver.close();
  }
}
