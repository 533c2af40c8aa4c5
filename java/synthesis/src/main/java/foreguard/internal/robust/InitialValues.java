package foreguard.internal.robust;

import foreguard.internal.assumption.TerminalSamples;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/**
 * The plain table as the upper bound from which the sweeps start, and the sizes that they use.
 *
 * @param values by node; the floor stands for no value
 * @param floor below 0, and for the sweeps a whole magnitude below every value
 * @param magnitude the largest size of a value
 * @param level up to which the values must rise
 * @param tolerance by how much the last sweep may still lower a value
 * @param noise by how much the search may have parted two equal values
 */
@SuppressWarnings("ArrayRecordComponent") // These are never compared.
record InitialValues(
    double[] values, double floor, double magnitude, double level, double tolerance, double noise) {
  private static final double TOLERANCE = 2e-4;

  /** The level's share of delta. What is left above it makes up for interpolation. */
  private static final double LEVEL = 0.8;

  /** Returns the values from which the sweeps start. */
  static InitialValues of(ProblemDefinition problem, BarrierTable plain) {
    return of(
        problem, plain, problem.saturate(), (least, magnitude) -> Math.min(0, least) - magnitude);
  }

  /**
   * Returns the same for a finished table. It does not store the floor of its sweeps, so it gets
   * the highest that they can have had. A lower one would fault the nodes beside those without a
   * value.
   */
  static InitialValues ofFinished(ProblemDefinition problem, BarrierTable robust) {
    return of(problem, robust, false, (least, magnitude) -> -magnitude);
  }

  private static InitialValues of(
      ProblemDefinition problem,
      BarrierTable plain,
      boolean unsaturate,
      DoubleBinaryOperator floors) {
    var constraint = new TapeFunction(GridTable.dataOf(plain).plant().orElseThrow().constraint());
    double[] values = new double[(int) plain.grid().size()];
    // Saturation would leave nothing above the level to make up for interpolation.
    Arrays.setAll(
        values,
        node ->
            unsaturate && isSaturated(problem, plain, node)
                ? constraint.applyAsDouble(plain.grid().state(node))
                : plain.nodeValue(node));
    var finite = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double magnitude = Math.max(Double.MIN_NORMAL, Math.max(finite.getMax(), -finite.getMin()));
    double floor = floors.applyAsDouble(finite.getMin(), magnitude);
    Arrays.setAll(values, node -> Double.isFinite(values[node]) ? values[node] : floor);
    double delta = problem.delta().orElseGet(() -> leastInTerminalSet(problem));
    delta = delta > 0 ? Math.min(delta, magnitude) : magnitude / 10;

    return new InitialValues(
        values,
        floor,
        magnitude,
        LEVEL * delta,
        TOLERANCE * delta,
        Math.min(2 * problem.options().tolerance(), 0.01 * delta));
  }

  /** Returns the same sizes with other values. */
  InitialValues with(double[] others) {
    return new InitialValues(others, floor, magnitude, level, tolerance, noise);
  }

  private static boolean isSaturated(ProblemDefinition problem, BarrierTable plain, int node) {
    return plain.nodeStatus(node) == NodeStatus.SATURATED || plain.nodeValue(node) >= problem.cap();
  }

  private static double leastInTerminalSet(ProblemDefinition problem) {
    var set = new TerminalSamples(problem, List.of());
    return set.lowest().map(set::level).orElse(Double.NaN);
  }
}
