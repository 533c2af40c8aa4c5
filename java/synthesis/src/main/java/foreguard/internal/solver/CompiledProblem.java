package foreguard.internal.solver;

import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;

/** A problem, transcribed for the native solver. It holds no options, grid or native memory. */
public final class CompiledProblem {
  private final ProblemDefinition problem;
  private final Replay replay;
  final Units units;
  final int[] words;
  final double[] numbers;
  final NativeCalls calls;
  private final long work;

  CompiledProblem(ProblemDefinition problem, ParametricForm form) {
    this.problem = problem;
    replay = new Replay(problem);
    var samples = new Samples(problem, replay);
    units = new Units(problem, samples, replay);
    var scales = RowScales.of(problem, samples, units);
    var epigraph = new StageWriter(problem, form, units, scales, null);
    Block step = epigraph.step(problem.substeps());
    Block quick = QuickStep.choose(problem, epigraph, step, samples, units);
    Block last = epigraph.last();
    Block terminal = epigraph.terminal();

    var out = new ProgramWriter();
    boolean pNorm = problem.usesPNorm();
    int scoreRows = step.rowCount() - epigraph.inputRowCount();
    out.words(units.state.length, units.free.length, problem.steps(), scoreRows);
    out.words(!problem.reachesAtEnd() ? 1 : 0, pNorm ? 1 : 0);
    out.numbers(problem.horizon() / problem.steps(), problem.cap() / units.score);
    out.numbers(units.lowerBounds());
    out.numbers(units.upperBounds());
    out.words(form.parameters().size());
    out.numbers(form.usualValues());
    if (pNorm) {
      var paper =
          new StageWriter(problem, form, units, scales, PNorm.of(problem, samples, replay, units));
      out.blocks(true, paper.step(problem.substeps()), paper.last(), terminal);
    } else {
      out.blocks(true, step, last, terminal);
    }
    out.blocks(false, quick, last, terminal);
    calls = out.calls;
    words = out.finishWords();
    numbers = out.finishNumbers();
    work = problem.steps() * workOfStep(quick);
  }

  /** Differentiates the problem, and flattens it to tapes. */
  public static CompiledProblem of(ProblemDefinition problem) {
    return new CompiledProblem(problem, problem.fixedForm());
  }

  /**
   * Compiles so that {@link NodeSolver#give} can change the start time and the parameters. The
   * scales, {@link #trajectory} and {@link #explainInvalid} rest on their usual values.
   */
  public static CompiledProblem varying(ProblemDefinition problem) {
    return new CompiledProblem(problem, problem.parametricForm());
  }

  private long workOfStep(Block step) {
    long width = units.state.length + 1L + units.free.length;
    long tapes =
        ((long) step.values().code().length + QuickStep.length(step)) / ProgramWriter.INSTRUCTION;
    return tapes
        + 2 * width * step.jacobian().size()
        + 60L * (step.rowCount() + 2L * units.free.length);
  }

  /** Returns a solver for the calling thread. */
  public NodeSolver open() {
    return new NodeSolver(new NativeSolver(words, numbers, calls, units), units);
  }

  /** Returns roughly how many operations one iteration at one node takes. */
  public long work() {
    return work;
  }

  /** Returns the state at each time node, under inputs that hold steps x inputs numbers. */
  public double[][] trajectory(double[] state, double[] inputs) {
    return replay.trajectory(state, inputs);
  }

  /** Says which expression is not finite on the way from an invalid node, and at which state. */
  public String explainInvalid(double[] state) {
    return Diagnosis.explain(problem, state);
  }
}
