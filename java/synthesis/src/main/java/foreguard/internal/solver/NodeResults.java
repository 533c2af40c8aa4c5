package foreguard.internal.solver;

/**
 * What a {@link NodeSolver} found, one row a node.
 *
 * @param values the witnesses' values, or -inf
 * @param status the codes of {@code NodeStatus}
 * @param inputs steps x inputs numbers a node; without a witness, the inputs that came nearest to F
 */
@SuppressWarnings("ArrayRecordComponent")
public record NodeResults(double[] values, byte[] status, double[] inputs, SearchSummary summary) {}
