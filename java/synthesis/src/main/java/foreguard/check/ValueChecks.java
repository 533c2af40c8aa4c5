package foreguard.check;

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
final class ValueChecks {
  private static final double ROUNDING = 1e-8;

  /** An excess that no difference between two searches explains, in units of their noise. */
  private static final double UNEXPLAINED = 3;

  private ValueChecks() {}

  static Finding upperBound(Survey survey, TableScan scan) {
    double excess = Math.max(0, scan.excessOverConstraint.value());
    boolean broken = excess > ROUNDING * Math.max(1, survey.scale);
    return survey
        .draft("upper-bound")
        .at(broken ? scan.excessOverConstraint.state() : null)
        .figure("excess", excess)
        .say(broken ? "H exceeds h by up to %s." : "H <= h at every node.", excess)
        .failIf(broken, "The values do not belong to this constraint. Synthesize the table again.")
        .done();
  }

  /** Solves again at the sampled nodes, and at those that stand out from their neighbours. */
  static Finding nodes(Survey survey, BarrierTable table, TableScan scan) {
    List<Solution> quick = new ArrayList<>(survey.solutions);
    quick.addAll(survey.barrier.at(scan.suspects()));
    double noise = survey.noise();
    List<Solution> fresh =
        survey.justify(quick, (i, solution) -> excess(survey, table, solution) - noise);
    var above = new Largest(0);
    var below = new Largest(0);
    for (Solution solution : fresh) {
      above.offer(excess(survey, table, solution), solution.start);
      below.offer(-excess(survey, table, solution), solution.start);
    }
    return survey
        .draft("node-values")
        .at((above.value() > noise ? above : below).state())
        .figure("above", above.value())
        .figure("below", below.value())
        .say(
            "At %s nodes, the table is up to %s above and %s below fresh solves.",
            fresh.stream().map(solution -> Arrays.toString(solution.start)).distinct().count(),
            above.value(),
            below.value())
        .failIf(
            table.hasSystem() && !holdsSystem(survey, table),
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
            below.value()
                > noise
                    + survey.problem.options().tolerance()
                    - Questions.tolerance(survey.problem),
            "A dent costs room, not safety, but can upset a filter. Synthesize with a higher"
                + " effort.")
        .done();
  }

  /** Returns 0 where neither has a value. */
  private static double excess(Survey survey, BarrierTable table, Solution fresh) {
    double stored = table.value(fresh.start);
    double solved = survey.stored(fresh.value);
    return stored == solved ? 0 : stored - solved;
  }

  private static boolean holdsSystem(Survey survey, BarrierTable table) {
    ModelDefinition model = survey.problem.model();
    int inputs = model.inputs().size();
    if (!table.inputNames().equals(model.inputNames())
        || table.gamma() != survey.problem.gamma()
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
    for (Solution witness : survey.witnesses()) {
      double[] input = witness.input(random.nextInt(survey.problem.steps()));
      dynamics.evaluate(witness.start, input, stored);
      double[] rates = survey.motion.rates(witness.start, input);
      if (differ(table.constraint(witness.start), survey.motion.constraint(witness.start))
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
