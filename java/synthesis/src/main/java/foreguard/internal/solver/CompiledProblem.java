package foreguard.internal.solver;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A problem, transcribed for the native solver. It holds no options, grid or native memory. */
public final class CompiledProblem {
  /**
   * A simulated value stands if its witness comes this close, in the user's units and the solver's.
   */
  private static final double SLACK = 2e-5;

  /** No finer resolution is compiled whose step's derivatives would take more instructions. */
  private static final long LONGEST_STEP = 100_000;

  /** The blocks and tapes that are the same at any resolution. */
  private record Fixed(StageBlock last, StageBlock terminal, Tape rates, Tape scoreParts) {}

  final ProblemDefinition problem;
  private final ParametricForm form;

  /** The f whose derivatives steer the corrector. */
  private final List<Node> steering;

  private final Scaling scales;
  private final Fixed fixed;
  private final Map<Resolution, CompiledProblem> finer = new ConcurrentHashMap<>();
  final Resolution resolution;
  final long mostSubsteps;
  final Units units;
  final int[] words;
  final double[] numbers;
  final NativeCalls calls;
  private final long work;

  CompiledProblem(ProblemDefinition problem, ParametricForm form, Scaling scales) {
    this(problem, form, form.rates(), scales);
  }

  CompiledProblem(
      ProblemDefinition problem, ParametricForm form, List<Node> steering, Scaling scales) {
    this(problem, form, steering, scales, scales.samples().resolution, null);
  }

  private CompiledProblem(
      ProblemDefinition problem,
      ParametricForm form,
      List<Node> steering,
      Scaling scales,
      Resolution resolution,
      @Nullable Fixed known) {
    this.problem = problem;
    this.form = form;
    this.steering = steering;
    this.scales = scales;
    this.resolution = resolution;
    ScalingSamples samples = scales.samples();
    units = scales.units();
    var epigraph = new StageWriter(problem, form, scales, resolution, null);
    StageBlock step = epigraph.step(resolution.substeps());
    StageBlock fine =
        steering.equals(form.rates()) ? step : epigraph.step(resolution.substeps(), steering);
    StageBlock coarse = CoarseStep.choose(resolution, epigraph, steering, fine, samples, units);
    fixed =
        known != null
            ? known
            : new Fixed(
                epigraph.last(), epigraph.terminal(), epigraph.rates(), epigraph.scoreParts());

    var out = new ProgramWriter();
    boolean pNorm = problem.usesPNorm();
    int scoreRows = step.rowCount() - epigraph.inputRowCount();
    out.words(units.state.length, units.free.length, problem.steps(), scoreRows);
    out.words(problem.reachesAtEnd() ? 0 : 1, pNorm ? 1 : 0);
    out.numbers(problem.horizon() / problem.steps(), problem.cap() / units.score);
    out.numbers(units.lowerBounds());
    out.numbers(units.upperBounds());
    out.words(form.parameters().size());
    out.numbers(form.usualValues());
    if (pNorm) {
      var paper =
          new StageWriter(problem, form, scales, resolution, PNorm.of(problem, samples, units));
      out.blocks(true, paper.step(resolution.substeps()), paper.last(), fixed.terminal);
    } else {
      out.blocks(true, step, fixed.last, fixed.terminal);
    }
    out.blocks(false, coarse, fixed.last, fixed.terminal);
    out.words(
        problem.scoresAtAllTimes() ? 1 : 0, resolution.checks(), fixed.scoreParts.outputCount());
    out.numbers(SLACK / Math.max(1, units.score));
    out.tape(fixed.rates);
    out.tape(fixed.scoreParts);
    calls = out.calls;
    words = out.allWords();
    numbers = out.allNumbers();
    work = problem.steps() * workOfStep(coarse);
    long length = Math.max(1, CoarseStep.length(step) / Tape.INSTRUCTION_LENGTH);
    mostSubsteps = Math.min(Limit.SUBSTEPS.most(), resolution.substeps() * LONGEST_STEP / length);
  }

  /** Differentiates the problem, and flattens it to tapes. */
  public static CompiledProblem of(ProblemDefinition problem) {
    ParametricForm form = problem.fixedForm();
    List<Node> steering = RoundedClips.of(form.rates(), problem.model().inputs());
    return new CompiledProblem(problem, form, steering, Scaling.of(problem));
  }

  /**
   * Compiles so that a solver can change the start time and the parameters. The scales and the
   * paths of witnesses rest on their usual values.
   */
  public static CompiledProblem varying(ProblemDefinition problem) {
    return new CompiledProblem(problem, problem.parametricForm(), Scaling.of(problem));
  }

  /** Returns the same problem in the same units, which is compiled when it is first wanted. */
  CompiledProblem at(Resolution other) {
    return other.equals(resolution)
        ? this
        : finer.computeIfAbsent(
            other, key -> new CompiledProblem(problem, form, steering, scales, key, fixed));
  }

  private long workOfStep(StageBlock step) {
    long width = units.state.length + 1L + units.free.length;
    long tapes =
        ((long) step.values().code().length + CoarseStep.length(step)) / Tape.INSTRUCTION_LENGTH;
    return tapes
        + 2 * width * step.jacobian().size()
        + 60L * (step.rowCount() + 2L * units.free.length);
  }

  /** Returns roughly how many operations one iteration at one node takes. */
  public long work() {
    return work;
  }

  /** Returns the state at each time node, under inputs that hold steps x inputs numbers. */
  double[][] trajectory(double[] state, double[] inputs) {
    return scales.samples().simulator.trajectory(state, inputs, resolution.substeps());
  }
}
