package foreguard.internal.problem;

import foreguard.internal.expr.ArmGap;
import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.DeclaredCloud;
import foreguard.internal.expr.Gap;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Links;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.SettingException;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.measured.DistanceMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * An immutable problem, as all code below the public API sees it. Its builder documents each
 * setting.
 */
public final class ProblemDefinition {
  private final ProblemDraft draft;
  private final Optional<ProblemFile> file;
  private final ProblemDraft given;
  private final List<String> notes;
  private final ParametricForm parametric;
  private final ParametricForm fixed;

  /**
   * Adds the confined faces to a copy of a draft. Only the assembler, which checks it, calls this.
   */
  public ProblemDefinition(ProblemDraft draft, Optional<ProblemFile> file) {
    this.draft = draft.copy();
    this.file = file;
    given = this.draft;
    notes = file.map(ProblemFile::notes).orElse(List.of());

    ModelDefinition model = draft.model;
    Confinement.Sets sets =
        Confinement.apply(
            draft,
            model
                .robot()
                .map(robot -> robot.limited(draft.constraint()))
                .orElse(draft.constraint()));
    parametric = ParametricForm.of(model, sets.constraint(), sets.terminalSet());
    fixed =
        new ParametricForm(
            model,
            parametric.clock(),
            Map.of(),
            model.rates(),
            Parameters.fix(sets.constraint(), model),
            Parameters.fix(sets.terminalSet(), model));
  }

  /** Records how a problem came about: from which settings, and by which choices. */
  public ProblemDefinition(ProblemDefinition derived, ProblemDraft given, List<String> notes) {
    draft = derived.draft;
    file = derived.file;
    parametric = derived.parametric;
    fixed = derived.fixed;
    this.given = given.copy();
    this.notes = List.copyOf(notes);
  }

  /** Returns a copy of the settings, without those that were derived. */
  public ProblemDraft given() {
    return given.copy();
  }

  /** Returns what was derived and why, a line for each choice. */
  public List<String> notes() {
    return notes;
  }

  /** Returns a copy of the settings, as they were written or derived. */
  public ProblemDraft draft() {
    return draft.copy();
  }

  /**
   * Starts from all the settings, on a model with at least this one's variables. Only those that
   * trade H for a cheaper table are dropped: saturation, symmetries, the pose, the reduction and
   * the p-norm. Confined faces become ordinary parts of h and F, which are those of the given form.
   */
  public ProblemDraft variant(ModelDefinition model, ParametricForm form) {
    ProblemDraft variant = draft();
    variant.model = model;
    variant.constraint = form.constraint();
    variant.terminalSet = form.terminalSet();
    variant.confined = List.of();
    variant.saturate = false;
    variant.symmetries = List.of();
    variant.pose = Optional.empty();
    variant.reduction = Optional.empty();
    variant.usesPNorm = false;
    variant.p = OptionalDouble.empty();
    variant.offset = OptionalDouble.empty();
    return variant;
  }

  public String name() {
    return draft.name;
  }

  public ModelDefinition model() {
    return draft.model;
  }

  public Map<String, Double> constants() {
    return Collections.unmodifiableMap(draft.constants);
  }

  /** Returns h, with any confined faces and the parameters' values. */
  public Node constraint() {
    return fixed.constraint();
  }

  /** Returns F, with any confined faces and the parameters' values. */
  public List<Inequality> terminalSet() {
    return fixed.terminalSet();
  }

  /** Returns the form in which the time and every parameter are variables. */
  public ParametricForm parametricForm() {
    return parametric;
  }

  /** Returns the form in which the parameters are numbers, and the clock starts at 0. */
  public ParametricForm fixedForm() {
    return fixed;
  }

  /** Returns the names of the states whose axes the witnesses stay within. */
  public List<String> confined() {
    return draft.confinedStates();
  }

  public boolean dependsOnTime() {
    return Parameters.usesTime(model(), constraint(), terminalSet());
  }

  /** Returns whether only the last time node counts as meeting F. */
  public boolean reachesAtEnd() {
    return draft.reachesAtEnd;
  }

  public double horizon() {
    return draft.horizon;
  }

  public int steps() {
    return draft.steps;
  }

  public int substeps() {
    return draft.substeps();
  }

  public int checksPerStep() {
    return draft.checksPerStep;
  }

  /** Returns whether h counts along the whole witness, and not only at the checks. */
  public boolean scoresAtAllTimes() {
    return draft.scoresAtAllTimes;
  }

  /** Returns gamma, or 0 if the problem has an alpha. */
  public double gamma() {
    return draft.gamma.orElse(0);
  }

  public Optional<UnaryOperator<Node>> alpha() {
    return draft.alpha;
  }

  public OptionalDouble delta() {
    return draft.delta;
  }

  public OptionalDouble argminTime() {
    return draft.argminTime;
  }

  public boolean saturate() {
    return draft.saturate;
  }

  public List<VariableMap> symmetries() {
    return draft.symmetries;
  }

  public Optional<PoseStates> pose() {
    return draft.pose;
  }

  public Optional<VariableMap> reduction() {
    return draft.reduction;
  }

  /** Returns the declared fallback's formula for each input, in order, with the parameters free. */
  public Optional<List<Node>> fallback() {
    List<Node> inputs = model().inputs();
    return draft.fallback.map(
        law ->
            IntStream.range(0, inputs.size())
                .mapToObj(
                    j ->
                        law.images()
                            .getOrDefault(inputs.get(j), Node.constant(model().inputMin(j))))
                .toList());
  }

  public boolean usesPNorm() {
    return draft.usesPNorm;
  }

  public OptionalDouble p() {
    return draft.p;
  }

  public OptionalDouble offset() {
    return draft.offset;
  }

  public SolverOptions options() {
    return new SolverOptions(draft.tolerance, draft.effort, draft.usesMumps);
  }

  /** Returns the file that it was read from, if any. */
  public Optional<ProblemFile> file() {
    return file;
  }

  /** Returns delta - gamma Tbar for a given delta. Below it, the theory promises an ascent. */
  public double ascentLevel(double anyDelta) {
    return anyDelta - gamma() * argminTime().orElse(horizon());
  }

  /** Returns the level at which values saturate, or infinity. */
  public double cap() {
    return saturate() ? ascentLevel(delta().orElseThrow()) : Double.POSITIVE_INFINITY;
  }

  /** Returns the maps that f, h, F or the fallback use, in order of first use. */
  public List<DistanceMap> maps() {
    List<Node> roots = new ArrayList<>(model().rates());
    roots.add(constraint());
    roots.addAll(Inequality.slacks(terminalSet()));
    fallback().ifPresent(roots::addAll);
    return Nodes.functions(roots).stream()
        .filter(DistanceMap.class::isInstance)
        .map(DistanceMap.class::cast)
        .toList();
  }

  /** Returns the clouds that h or F use, in order of first use. */
  public List<DeclaredCloud> clouds() {
    return draft.cloudGaps().stream().map(CloudGap::cloud).distinct().toList();
  }

  /** Returns a warning if h has a robot's gap to itself, and that leaves out any links. */
  public Optional<String> robotWarning() {
    boolean isAsked =
        Nodes.gaps(List.of(constraint())).stream()
            .anyMatch(node -> node.gap() instanceof ArmGap gap && gap.other() instanceof Links);
    return model().robot().filter(robot -> isAsked).flatMap(RobotDefinition::warning);
  }

  /** Refuses a robot's problem, on behalf of something that needs its gaps as formulas. */
  public void requireNoRobot(String user) {
    if (model().robot().isPresent()) {
      throw locate(
          new SettingException(
              "robot",
              "%s cannot take a robot; use verify, simulate or the online filter, which guard one without the solver"
                  .formatted(user)));
    }
  }

  /** Refuses a problem with clouds, on behalf of something that would see no points. */
  public void requireNoClouds(String user) {
    if (!clouds().isEmpty()) {
      throw locate(
          new SettingException(
              "clouds",
              "their points arrive at run time, so %s cannot see them; run the problem online, with the online filter"
                  .formatted(user)));
    }
  }

  /** Returns the gaps between shapes that its file uses in the constraint. */
  public List<Gap> gaps() {
    Set<Node> used = new HashSet<>(Nodes.postOrder(List.of(draft.constraint())));
    return draft.gaps.stream().filter(gap -> used.contains(gap.value())).toList();
  }

  /** Refuses a problem that cannot have a table, and names the ways out. */
  public void requireTable() {
    requireNoRobot("a table");
    requireNoClouds("a table");
    if (dependsOnTime()) {
      boolean inConstraint = Parameters.usesTime(model(), constraint(), List.of());
      throw locate(
          new SettingException(
              inConstraint ? "constraint" : "terminal.set",
              "it depends on the time t, and a table has no time; use solve or the online filter,"
                  + " or add a state t whose rate is 1, or make a table of the obstacle at rest"
                  + " and move it in the filter"));
    }
    if (!model().hasGrid()) {
      throw locate(model().noGrid());
    }
  }

  /** Refuses a problem with disturbances, on behalf of something that rests on witnesses. */
  public void requireUndisturbed(String user) {
    if (model().isDisturbed()) {
      throw locate(
          new SettingException(
              "disturbances",
              user
                  + " rests on one sequence of inputs, which proves nothing when a disturbance can"
                  + " answer it; synthesize a table, which holds by feedback, or give each"
                  + " disturbance equal bounds"));
    }
  }

  /** Adds the file and line to a fault found later, if this problem was read from a file. */
  public InvalidInputException locate(SettingException fault) {
    return file.map(source -> source.locate(fault)).orElse(fault);
  }
}
