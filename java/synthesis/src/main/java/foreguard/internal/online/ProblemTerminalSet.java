package foreguard.internal.online;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.TrackedProgram;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.measured.Sensed;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Probes;
import foreguard.runtime.internal.tape.TapeFunction;

/** The problem's own F, as the end of a plan. For one thread; only a new map allocates. */
final class ProblemTerminalSet implements TerminalSet {
  /** A plan may miss each relation of F by this much, as a table's witness may. */
  private static final double TOLERANCE = 1e-4;

  private final TrackedProgram program;
  private final boolean anyTime;
  private final int states;
  private final Probes gaps;
  private ProbedTape tape;
  private TapeFunction slacks;

  /** The states, and then the parameters and any gaps. */
  private final double[] arguments;

  ProblemTerminalSet(ProblemDefinition problem, double[] parameters, TrackedProgram program) {
    this.program = program;
    anyTime = !problem.reachesAtEnd();
    states = problem.model().states().size();
    tape = problem.parametricForm().terminalTape();
    gaps = new Probes(tape);
    slacks = TapeFunction.compiled(tape.formulas());
    arguments = new double[tape.formulas().inputCount()];
    setParameters(parameters);
  }

  void setParameters(double[] parameters) {
    System.arraycopy(parameters, 0, arguments, states, parameters.length);
  }

  /** Replaces the map or the cloud of the same name. */
  void replace(Sensed content) {
    gaps.replace(content);
    if (content instanceof Measured map) {
      tape = tape.calling(map);
      gaps.use(tape.poses());
      slacks = TapeFunction.compiled(tape.formulas());
    }
  }

  @Override
  public double depth(double[] state, double ahead) {
    System.arraycopy(state, 0, arguments, 0, states);
    double[] values = slacks.values(gaps.complete(arguments));
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < values.length; r++) {
      least = Math.min(least, values[r] * program.weight(r));
    }
    return least + TOLERANCE;
  }

  @Override
  public int firstKnot(int end) {
    return anyTime ? 0 : end;
  }

  /** F is searched for a state that is lost only within the ranges. */
  @Override
  public boolean holdsBeyondRanges() {
    return false;
  }
}
