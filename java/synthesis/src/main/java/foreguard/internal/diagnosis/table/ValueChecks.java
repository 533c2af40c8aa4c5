package foreguard.internal.diagnosis.table;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.solver.Solution;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Whether a table's nodes hold the barrier of its problem. */
public record ValueChecks(CheckContext context, BarrierTable table, TableScan scan) {
  private static final double ROUNDING = 1e-8;

  /** An excess that no difference between two searches explains, in units of their noise. */
  private static final double UNEXPLAINED = 3;

  public FindingBuilder upperBound() {
    double excess = Math.max(0, scan.excessOverConstraint.value());
    boolean broken = excess > ROUNDING * Math.max(1, context.scale);
    return context
        .finding("upper-bound")
        .at(broken ? scan.excessOverConstraint.state() : null)
        .figure("excess", excess)
        .say(broken ? "H exceeds h by up to %s." : "H <= h at every node.", excess)
        .failIf(broken, "The values do not belong to this constraint. Synthesize the table again.");
  }

  /** Solves again at the sampled nodes, and at those that stand out from their neighbours. */
  public FindingBuilder nodes() {
    List<Solution> quick = new ArrayList<>(context.solutions);
    quick.addAll(context.barrier.at(scan.suspects()));
    double noise = context.noise();
    List<Solution> fresh = context.justify(quick, (i, solution) -> excess(solution) - noise);
    var above = new Maximum(0);
    var below = new Maximum(0);
    var dent = new Maximum(0);
    for (Solution solution : fresh) {
      dent.offer(-excess(solution) - context.allowance(solution.value), solution.start);
      above.offer(excess(solution), solution.start);
      below.offer(-excess(solution), solution.start);
    }
    return context
        .finding("node-values")
        .at((above.value() > noise ? above : dent.value() > 0 ? dent : below).state())
        .figure("above", above.value())
        .figure("below", below.value())
        .say(
            "At %s nodes, the table is up to %s above and %s below fresh solves.",
            fresh.stream().map(solution -> Arrays.toString(solution.start)).distinct().count(),
            above.value(),
            below.value())
        .failIf(
            table.hasSystem() && !holdsSystem(),
            "The system stored for the filter is not that of the table's problem. Synthesize the"
                + " table again.")
        .failIf(
            above.value() > UNEXPLAINED * noise,
            "No witness was found for a stored value, so it may claim too much. Synthesize the"
                + " table again.")
        .warnIf(
            above.value() > noise,
            "A stored value was not quite reproduced. Solve at this state with a higher effort.")
        .warnIf(
            dent.value()
                > noise
                    + context.problem.options().tolerance()
                    - ProblemVariants.tolerance(context.problem),
            "A dent costs room, not safety, but can upset a filter. Synthesize with a higher"
                + " effort.");
  }

  /** Returns 0 where neither has a value. */
  private double excess(Solution fresh) {
    double stored = table.value(fresh.start);
    double solved = context.stored(fresh.value);
    return stored == solved ? 0 : stored - solved;
  }

  private boolean holdsSystem() {
    ModelDefinition model = context.problem.model();
    int inputs = model.inputs().size();
    if (!table.inputNames().equals(model.inputNames())
        || table.gamma() != context.problem.gamma()
        || IntStream.range(0, inputs)
            .anyMatch(
                i ->
                    table.inputMin(i) != model.inputMin(i)
                        || table.inputMax(i) != model.inputMax(i))) {
      return false;
    }
    Dynamics dynamics = table.newDynamics();
    var random = new SplittableRandom(4);
    double[] stored = new double[table.grid().dimension()];
    for (Solution witness : context.witnesses()) {
      double[] input = witness.input(random.nextInt(context.problem.steps()));
      dynamics.evaluate(witness.start, input, stored);
      double[] rates = context.motion().rates(witness.start, input);
      if (differ(table.constraint(witness.start), context.motion().constraint(witness.start))
          || IntStream.range(0, stored.length).anyMatch(i -> differ(stored[i], rates[i]))) {
        return false;
      }
    }
    return true;
  }

  private static boolean differ(double a, double b) {
    return !(Math.abs(a - b) <= ROUNDING * (1 + Math.abs(b)));
  }
}
