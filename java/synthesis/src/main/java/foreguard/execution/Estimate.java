package foreguard.execution;

/**
 * What a synthesis would cost on this machine, judged from a sample of its nodes.
 *
 * @param nodes the nodes of the grid
 * @param sampledNodes the nodes that were solved to find out
 * @param threads the threads that the estimate is for
 * @param seconds the time of the whole run
 * @param memoryBytes the peak memory of the process
 * @param fileBytes the size of the saved table
 * @param checkpointBytes the size that a checkpoint reaches by the end
 */
public record Estimate(
    long nodes,
    long sampledNodes,
    int threads,
    double seconds,
    long memoryBytes,
    long fileBytes,
    long checkpointBytes) {}
