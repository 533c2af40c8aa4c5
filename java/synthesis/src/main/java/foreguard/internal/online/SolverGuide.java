package foreguard.internal.online;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.TrackedProgram;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.cbf.PartScales;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.fallback.Trim;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.filter.FilterState;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.measured.Sensed;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.online.Guide;
import foreguard.runtime.internal.online.LiveProblem;
import foreguard.runtime.internal.online.OnlineDesign;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** The solver, as the value function and the backup policy of an online filter. */
public final class SolverGuide implements Guide {
  private final LiveProblem live;
  private final ProblemDefinition problem;
  private final FilterState filterState;
  private final ProblemTerminalSet terminalSet;
  private final TrackingSolver solver;
  private final StepBudget budget;
  private final PartwiseAlpha alpha;
  private final WitnessBackup policy;
  private final boolean eases;
  private final boolean hasClouds;

  /** The parameters of the last step, and the maps that were replaced. */
  private final double[] parameters;

  private final Map<String, Measured> maps = new HashMap<>();
  private final double[] noGradient;
  private TrackedProgram program;

  /** It is made when a value is first asked for. */
  private Optional<VerifiedValue> asked = Optional.empty();

  private boolean hasState;
  private boolean isKnown;
  private boolean isClosed;

  /**
   * Compiles a system, and returns what opens a solver of it for each machine.
   *
   * @param budget the most iterations of the solver in a step, if the user has set them
   */
  public static Function<LiveProblem, Guide> compile(
      OnlineSystem system, OnlineDesign design, OptionalInt budget) {
    int substeps =
        new ModelSamples(design.filter().model()).resolvingSubsteps(design.filter().timing());
    TrackedProgram program =
        program(system.problem(), design, substeps, design.tapes().usualValues());
    return live -> new SolverGuide(live, system, program, budget);
  }

  private SolverGuide(
      LiveProblem live, OnlineSystem system, TrackedProgram program, OptionalInt given) {
    this.live = live;
    this.program = program;
    parameters = live.parameters.clone();
    noGradient = live.predictor.newState();
    problem = system.problem();
    hasClouds = !problem.clouds().isEmpty();
    Filter filter = live.design.filter();
    Tuning tuning = filter.tuning();
    Predictor predictor = live.predictor;
    terminalSet = new ProblemTerminalSet(problem, live.parameters, program);
    alpha = new PartwiseAlpha(live.h, tuning.alphaFor(Optional.of(system.plant())));
    DoubleUnaryOperator decay =
        b -> b + tuning.period() * (tuning.margin() - alpha.applyAsDouble(b));
    solver = new TrackingSolver(program, true);
    budget = new StepBudget(solver, program.work(), given);
    var value = new SolvedValueFunction(solver, live.h, decay, live.design.states().size());
    eases = easesWhenSeen(filter);
    var track = new Track(live, problem, solver, terminalSet);
    var handover = new Handover(live, problem.model(), system.positionRanges());
    policy = new WitnessBackup(live, track, value, budget, handover, problem.gamma());
    // F was searched against no real cloud, so among clouds it only steers the solver.
    TerminalSet refuge = hasClouds ? TerminalSet.NONE : terminalSet;
    var deadlock = new InputReweighting(live, system.positionRanges());
    filterState =
        new FilterState(
            tuning, predictor, live.fallback, new BarrierSet(), refuge, policy, deadlock);
    var samples =
        new Samples(new StateRoles(filter.model().states()), predictor.inputSet(), live.f);
    if (filter.fallback().filter(Fallback::rests).isPresent()) {
      alpha.fit(PartScales.of(live.obstacle, samples, tuning.period()), tuning);
    }
    filterState.add(new PlacedBarrier(value, live.obstacle), alpha);
  }

  /**
   * Compiles a problem whose inputs change at samples, so that a loop can follow a witness. It has
   * so many substeps, or fewer if it would be too large.
   */
  private static TrackedProgram program(
      ProblemDefinition problem, OnlineDesign design, int substeps, double[] parameters) {
    ProblemDefinition sampled;
    try {
      ProblemDraft draft = SolverWorld.draft(problem);
      draft.horizon = design.horizon();
      draft.steps = design.filter().timing().knots();
      draft.substeps(substeps);
      sampled = ProblemAssembler.build(draft);
    } catch (InvalidInputException tooLarge) {
      if (substeps <= problem.substeps()) {
        throw tooLarge;
      }
      return program(problem, design, substeps * 3 / 4, parameters);
    }
    return new TrackedProgram(
        sampled, parameters, easyInput(design.filter()), SolverWorld.gaps(problem));
  }

  /** Returns the input towards which the solver may draw the others, if it may ever need to. */
  private static Optional<double[]> easyInput(Filter filter) {
    if (filter.model().uncertainty().isEmpty() && !easesWhenSeen(filter)) {
      return Optional.empty();
    }
    return filter
        .fallback()
        .flatMap(Fallback::trim)
        .map(Trim::input)
        .or(() -> Optional.of(filter.model().inputSet().get().middle()));
  }

  /**
   * Returns whether the witnesses are to leave room for feedback once errors are seen. A machine
   * that holds a course has no other plans near an obstacle, while one that stops or circles has.
   */
  private static boolean easesWhenSeen(Filter filter) {
    return filter.tuning().watches() && filter.fallback().filter(Fallback::holdsCourse).isPresent();
  }

  @Override
  public FilterState filterState() {
    return filterState;
  }

  @Override
  public void prepare(double[] state) {
    Mismatch mismatch = live.predictor.mismatch();
    if (eases && mismatch.isSeen) {
      // With no plan, clearance comes before room for feedback.
      solver.ease(filterState.plan().passed());
    }
    solver.setParameters(live.parameters, mismatch);
    terminalSet.setParameters(live.parameters);
    alpha.moveTo(state);
    System.arraycopy(live.parameters, 0, parameters, 0, parameters.length);
    hasState = true;
    isKnown = false;
  }

  @Override
  public void refine(int substeps) {
    program = program(problem, live.design, substeps, live.parameters);
    solver.use(program);
    dropValue();
    policy.reset();
  }

  @Override
  public void replace(Sensed content) {
    terminalSet.replace(content);
    if (content instanceof Measured map) {
      maps.put(map.name(), map);
      solver.replace(map);
      asked.ifPresent(value -> value.track.solver.replace(map));
    }
  }

  @Override
  public void reset() {
    if (asked.isPresent()) {
      asked.get().track.lose();
    }
  }

  @Override
  public double value() {
    return solve() ? asked.orElseThrow().value : Double.NaN;
  }

  @Override
  public double[] gradient() {
    return solve() ? asked.orElseThrow().gradient : noGradient;
  }

  @Override
  public boolean isSolved() {
    return solve() && asked.orElseThrow().isSolved;
  }

  /** Solves at the last step's state unless it has, and returns whether there is such a state. */
  private boolean solve() {
    if (!hasState || !RungeKutta.isFinite(filterState.start())) {
      return false;
    }
    if (!isKnown) {
      if (asked.isEmpty() || isClosed) {
        asked = Optional.of(openValue());
      }
      TrackingSolver own = asked.get().track.solver;
      own.setParameters(parameters, live.predictor.mismatch());
      asked.get().solve();
      isKnown = true;
      if (isClosed) {
        own.close();
      }
    }
    return true;
  }

  /**
   * An explicit {@code checks_per_step} asks for the solver's own value, unless that misses points.
   */
  private VerifiedValue openValue() {
    var own = new TrackingSolver(program, false);
    maps.values().forEach(own::replace);
    var track = new Track(live, problem, own, terminalSet);
    return new VerifiedValue(
        live, track, filterState, budget.usual, hasClouds || problem.scoresAtAllTimes());
  }

  private void dropValue() {
    asked.ifPresent(value -> value.track.solver.close());
    asked = Optional.empty();
  }

  @Override
  public int iterations() {
    return budget.spent();
  }

  @Override
  public void close() {
    isClosed = true;
    solver.close();
    asked.ifPresent(value -> value.track.solver.close());
  }
}
