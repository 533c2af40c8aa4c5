package foreguard.internal.grid;

import foreguard.internal.checkpoint.Fingerprint;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.Grading;
import foreguard.internal.symmetry.Lattice;
import foreguard.internal.symmetry.Orbits;
import foreguard.internal.symmetry.Symmetries;
import foreguard.runtime.Grid;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The work of one synthesis, in batches that depend on nothing but the problem. Any thread or
 * machine that plans the job gets the same one.
 *
 * @param text the problem file; one that is too large is thus refused before the work
 * @param fingerprint a number that two jobs of one problem share only if their batches are the same
 */
public record GridJob(
    ProblemDefinition problem,
    String text,
    boolean usesSymmetry,
    CompiledProblem compiled,
    Orbits orbits,
    BatchLayout layout,
    long fingerprint) {
  /** Plans from orbits and a compiled problem that are already at hand. */
  public static GridJob of(
      ProblemDefinition problem, boolean usesSymmetry, Orbits orbits, CompiledProblem compiled) {
    double secondsPerNode = BatchSize.secondsPerNode(problem, compiled.work());
    Lattice lattice = orbits.lattice();
    int size =
        BatchSize.of(lattice.size(), lattice.dimension(), orbits.mapCount() + 1, secondsPerNode);
    var layout = new BatchLayout(lattice, size);
    // An odd fingerprint cannot be taken for BatchResult.NO_LAYOUT.
    long fingerprint = Fingerprint.of(layout + "/" + orbits) | 1;
    String text = ProblemWriter.text(problem);
    return new GridJob(problem, text, usesSymmetry, compiled, orbits, layout, fingerprint);
  }

  /** Plans the synthesis of a problem, and refuses a false symmetry that is to be used. */
  public static GridJob of(
      ProblemDefinition problem, boolean usesSymmetry, Consumer<String> warnings) {
    Orbits orbits = Symmetries.orbits(problem, usesSymmetry, warnings);
    return of(problem, usesSymmetry, orbits, CompiledProblem.of(problem));
  }

  /** Returns what the table may give up far from the edge. */
  Grading grading() {
    return Grading.of(problem, problem.model().grid().size());
  }

  /** Returns the distinct nodes of the table. */
  public Lattice lattice() {
    return orbits.lattice();
  }

  /**
   * Returns how many nodes of a full table, as finely spaced, each node stands for. A reduced grid
   * is small, but not coarse, so it gets the starts a node that such a table would.
   */
  double reductionFactor() {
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
}
