package foreguard.internal.grid;

import foreguard.internal.checkpoint.Fingerprint;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.symmetry.Lattice;
import foreguard.internal.symmetry.Orbits;
import foreguard.internal.symmetry.Symmetries;
import foreguard.runtime.Grid;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The work of one synthesis, in batches that depend on nothing but the problem. Any thread or
 * machine that makes the plan gets the same one.
 */
public final class GridJob {
  private final ProblemDefinition problem;
  private final String text;
  private final boolean usesSymmetry;
  private final CompiledProblem compiled;
  private final Orbits orbits;
  private final BatchLayout layout;
  private final long fingerprint;

  /** Plans from orbits and a compiled problem that are already at hand. */
  public GridJob(
      ProblemDefinition problem, boolean usesSymmetry, Orbits orbits, CompiledProblem compiled) {
    this.problem = problem;
    text = ProblemWriter.text(problem);
    this.usesSymmetry = usesSymmetry;
    this.orbits = orbits;
    this.compiled = compiled;
    double secondsPerNode = BatchSize.secondsPerNode(problem, compiled.work());
    Lattice lattice = orbits.lattice();
    int size =
        BatchSize.of(lattice.size(), lattice.dimension(), orbits.mapCount() + 1, secondsPerNode);
    layout = new BatchLayout(lattice, size);
    // An odd fingerprint cannot be taken for BatchResult.NO_LAYOUT.
    fingerprint = Fingerprint.of(layout + "/" + orbits) | 1;
  }

  /**
   * Plans the synthesis of a problem.
   *
   * @throws foreguard.runtime.InvalidInputException if a symmetry that is to be used is false
   */
  public static GridJob of(
      ProblemDefinition problem, boolean usesSymmetry, Consumer<String> warnings) {
    Orbits orbits = Symmetries.orbits(problem, usesSymmetry, warnings);
    return new GridJob(problem, usesSymmetry, orbits, CompiledProblem.of(problem));
  }

  ProblemDefinition problem() {
    return problem;
  }

  /** Returns the problem file. One that is too large is thus refused before the work. */
  String text() {
    return text;
  }

  boolean usesSymmetry() {
    return usesSymmetry;
  }

  /** Returns the problem as the solver takes it. */
  public CompiledProblem compiled() {
    return compiled;
  }

  Orbits orbits() {
    return orbits;
  }

  /** Returns the layout of the table. */
  public Lattice lattice() {
    return orbits.lattice();
  }

  /**
   * Returns how many nodes of a full table, as finely spaced, each node stands for. A reduced grid
   * is small, but not coarse, so it gets the starts a node that such a table would.
   */
  double fold() {
    Grid grid = orbits.lattice().grid();
    List<Node> states = problem.model().states();
    long spanned = IntStream.range(0, states.size()).filter(i -> grid.axis(i).points() > 1).count();
    long lost =
        IntStream.range(0, states.size())
            .filter(i -> grid.axis(i).points() == 1)
            .mapToObj(states::get)
            .filter(x -> problem.reduction().filter(map -> !map.image(x).equals(x)).isPresent())
            .count();
    return StrictMath.pow((double) grid.size(), (double) lost / (double) Math.max(1, spanned));
  }

  BatchLayout layout() {
    return layout;
  }

  /** Returns a number that two plans of one problem share only if their batches are the same. */
  long fingerprint() {
    return fingerprint;
  }
}
