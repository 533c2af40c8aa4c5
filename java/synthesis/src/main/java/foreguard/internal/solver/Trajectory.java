package foreguard.internal.solver;

/**
 * A simulated plan at its N + 1 nodes. The scores are those of the nodes, not of checks between.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Trajectory(double[] times, double[][] states, double[] scores) {}
