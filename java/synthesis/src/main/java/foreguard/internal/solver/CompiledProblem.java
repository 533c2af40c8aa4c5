package foreguard.internal.solver;

import foreguard.LinearSolver;
import foreguard.Objective;
import foreguard.Problem;
import foreguard.Reach;

/** A problem, transcribed for the native solver. It is immutable, and holds no native memory. */
public final class CompiledProblem {
  /** The corrector cannot certify less than this, in the solver's units, so IPOPT takes over. */
  private static final double FINEST_TOLERANCE = 2e-5;

  /** The tolerance of the search that prepares the starts when IPOPT solves every node. */
  private static final double START_TOLERANCE = 0.002;

  /** Where h is small, the tolerance shrinks with it. */
  private static final double LEAST_TOLERANCE_UNIT = 0.25;

  /** Starts a node. A small grid has far neighbours and time to spare, so it shares out more. */
  private static final double LEAST_STARTS = 0.06;

  private static final double MOST_STARTS = 12;
  private static final double SPARE_STARTS = 6000;

  private final Problem problem;
  private final Replay replay;
  private final Units units;
  private final int[] words;
  private final double[] numbers;
  private final long work;

  private CompiledProblem(Problem problem) {
    this.problem = problem;
    replay = new Replay(problem);
    var samples = new Samples(problem, replay);
    units = new Units(problem, samples, replay);
    var scales = RowScales.of(problem, samples, units);
    var epigraph = new StageWriter(problem, units, scales, null);
    Block step = epigraph.step(problem.substeps());
    Block quick = QuickStep.choose(problem, epigraph, step, samples, units);
    Block last = epigraph.last();
    Block terminal = epigraph.terminal();

    var out = new ProgramWriter();
    writeSettings(out, step.rowCount() - epigraph.inputRowCount());
    if (problem.objective() == Objective.P_NORM) {
      var paper =
          new StageWriter(problem, units, scales, PNorm.of(problem, samples, replay, units));
      out.blocks(true, paper.step(problem.substeps()), paper.last(), terminal);
    } else {
      out.blocks(true, step, last, terminal);
    }
    out.blocks(false, quick, last, terminal);
    words = out.finishWords();
    numbers = out.finishNumbers();
    work = problem.steps() * workOfStep(quick);
  }

  /** Differentiates the problem, and flattens it to tapes. */
  public static CompiledProblem of(Problem problem) {
    return new CompiledProblem(problem);
  }

  private void writeSettings(ProgramWriter out, int scoreRows) {
    boolean pNorm = problem.objective() == Objective.P_NORM;
    double unit = Math.max(units.score, LEAST_TOLERANCE_UNIT);
    double tolerance = (problem.tolerance() == 0 ? START_TOLERANCE : problem.tolerance()) / unit;
    boolean tooFine = problem.tolerance() == 0 || tolerance < FINEST_TOLERANCE;
    out.words(units.state.length, units.free.length, problem.steps(), scoreRows);
    out.flags(
        problem.reach() == Reach.ANY,
        problem.linearSolver() == LinearSolver.MUMPS,
        pNorm,
        pNorm || tooFine);
    out.numbers(
        problem.horizon() / problem.steps(),
        Math.max(tolerance, FINEST_TOLERANCE),
        problem.effort(),
        cap() / units.score,
        LEAST_STARTS + Math.min(MOST_STARTS, SPARE_STARTS / problem.model().grid().size()));
    out.numbers(units.lowerBounds());
    out.numbers(units.upperBounds());
  }

  private long workOfStep(Block step) {
    long width = units.state.length + 1L + units.free.length;
    long tapes =
        ((long) step.values().code().length + QuickStep.length(step)) / ProgramWriter.INSTRUCTION;
    return tapes
        + 2 * width * step.jacobian().size()
        + 60L * (step.rowCount() + 2L * units.free.length);
  }

  /** Returns the level of saturation, delta - gamma Tbar, or infinity. */
  private double cap() {
    return problem.saturate()
        ? problem.delta().orElseThrow()
            - problem.gamma() * problem.argminTime().orElse(problem.horizon())
        : Double.POSITIVE_INFINITY;
  }

  /** Returns a solver for the calling thread. */
  public NodeSolver open() {
    return new NodeSolver(new NativeSolver(words, numbers), units, problem.model(), cap());
  }

  /** Returns a probe for the calling thread. */
  public SolverProbe probe() {
    return new SolverProbe(new NativeSolver(words, numbers), units);
  }

  /** Returns the whole numbers of the native program. */
  int[] words() {
    return words.clone();
  }

  /** Returns the real numbers of the native program. */
  double[] numbers() {
    return numbers.clone();
  }

  Units units() {
    return units;
  }

  /** Returns roughly how many operations one iteration at one node takes. */
  public long work() {
    return work;
  }

  /** Simulates inputs, which hold steps x inputs numbers, from a state. */
  public Trajectory trajectory(double[] state, double[] inputs) {
    return replay.trajectory(state, inputs);
  }

  /** Says which expression is not finite on the way from an invalid node, and at which state. */
  public String explainInvalid(double[] state) {
    return Diagnosis.explain(problem, state);
  }
}
