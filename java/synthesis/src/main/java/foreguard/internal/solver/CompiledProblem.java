package foreguard.internal.solver;

import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.internal.tape.Tape;

/** A problem, transcribed for the native solver. It holds no options, grid or native memory. */
public final class CompiledProblem {

  private final Simulator simulator;
  final Units units;
  final int[] words;
  final double[] numbers;
  final NativeCalls calls;
  private final long work;

  CompiledProblem(ProblemDefinition problem, ParametricForm form, Scaling scales) {
    ScalingSamples samples = scales.samples();
    simulator = samples.simulator;
    units = scales.units();
    var epigraph = new StageWriter(problem, form, scales, null);
    StageBlock step = epigraph.step(problem.substeps());
    StageBlock coarse = CoarseStep.choose(problem, epigraph, step, samples, units);
    StageBlock last = epigraph.last();
    StageBlock terminal = epigraph.terminal();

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
      var paper = new StageWriter(problem, form, scales, PNorm.of(problem, samples, units));
      out.blocks(true, paper.step(problem.substeps()), paper.last(), terminal);
    } else {
      out.blocks(true, step, last, terminal);
    }
    out.blocks(false, coarse, last, terminal);
    calls = out.calls;
    words = out.words.build().toArray();
    numbers = out.numbers.build().toArray();
    work = problem.steps() * workOfStep(coarse);
  }

  /** Differentiates the problem, and flattens it to tapes. */
  public static CompiledProblem of(ProblemDefinition problem) {
    return new CompiledProblem(problem, problem.fixedForm(), Scaling.of(problem));
  }

  /**
   * Compiles so that {@link NodeSolver#give} can change the start time and the parameters. The
   * scales and {@link #trajectory} rest on their usual values.
   */
  public static CompiledProblem varying(ProblemDefinition problem) {
    return new CompiledProblem(problem, problem.parametricForm(), Scaling.of(problem));
  }

  private long workOfStep(StageBlock step) {
    long width = units.state.length + 1L + units.free.length;
    long tapes =
        ((long) step.values().code().length + CoarseStep.length(step)) / Tape.INSTRUCTION_LENGTH;
    return tapes
        + 2 * width * step.jacobian().size()
        + 60L * (step.rowCount() + 2L * units.free.length);
  }

  /** Returns a solver for the calling thread. */
  public NodeSolver open() {
    return new NodeSolver(words, numbers, calls, units);
  }

  /** Returns roughly how many operations one iteration at one node takes. */
  public long work() {
    return work;
  }

  /** Returns the state at each time node, under inputs that hold steps x inputs numbers. */
  public double[][] trajectory(double[] state, double[] inputs) {
    return simulator.trajectory(state, inputs);
  }
}
