package foreguard.internal.solver;

import java.util.List;

/**
 * What a {@link NodeSolver} found, one row a node.
 *
 * @param values the witnesses' verified values, or -inf
 * @param status the codes of {@code NodeStatus}
 * @param inputs steps x inputs numbers a node; without a witness, the inputs that came nearest to F
 * @param paths the state at each time node of each witness; a patch gives none
 * @param resolutions that at which each node was solved
 */
@SuppressWarnings("ArrayRecordComponent")
public record NodeResults(
    double[] values,
    byte[] status,
    double[] inputs,
    List<double[][]> paths,
    List<Resolution> resolutions,
    SearchSummary summary) {}
