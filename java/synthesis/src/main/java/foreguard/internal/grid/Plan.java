package foreguard.internal.grid;

import foreguard.Problem;
import foreguard.internal.checkpoint.Fingerprint;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.symmetry.Lattice;
import foreguard.internal.symmetry.Orbits;
import foreguard.internal.symmetry.Symmetries;
import java.util.function.Consumer;

/**
 * The work of one synthesis, in batches that depend on nothing but the problem. Any thread or
 * machine that makes the plan gets the same one.
 */
public final class Plan {
  private final Problem problem;
  private final boolean usesSymmetry;
  private final CompiledProblem compiled;
  private final Orbits orbits;
  private final BatchLayout layout;
  private final long fingerprint;

  /** Plans from orbits and a compiled problem that are already at hand. */
  public Plan(Problem problem, boolean usesSymmetry, Orbits orbits, CompiledProblem compiled) {
    this.problem = problem;
    this.usesSymmetry = usesSymmetry;
    this.orbits = orbits;
    this.compiled = compiled;
    double secondsPerNode = BatchSize.secondsPerNode(problem, compiled.work());
    int size = BatchSize.of(orbits.lattice().size(), orbits.mapCount() + 1, secondsPerNode);
    layout = new BatchLayout(orbits.lattice(), size);
    // An odd fingerprint cannot be taken for BatchResult.NO_LAYOUT.
    fingerprint = Fingerprint.of(layout + "/" + orbits) | 1;
  }

  /**
   * Plans the synthesis of a problem.
   *
   * @throws foreguard.runtime.InvalidInputException if a symmetry that is to be used is false
   */
  public static Plan of(Problem problem, boolean usesSymmetry, Consumer<String> warnings) {
    Orbits orbits = Symmetries.orbits(problem, usesSymmetry, warnings);
    return new Plan(problem, usesSymmetry, orbits, CompiledProblem.of(problem));
  }

  Problem problem() {
    return problem;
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

  Lattice lattice() {
    return orbits.lattice();
  }

  BatchLayout layout() {
    return layout;
  }

  /** Returns a number that two plans of one problem share only if their batches are the same. */
  long fingerprint() {
    return fingerprint;
  }
}
