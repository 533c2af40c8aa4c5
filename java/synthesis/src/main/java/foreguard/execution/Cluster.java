package foreguard.execution;

import java.io.Serializable;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Machines that take the place of a synthesis's threads. The artifact {@code foreguard-spark} has
 * one for Apache Spark.
 *
 * @see foreguard.Synthesis#on(Cluster)
 */
@FunctionalInterface
public interface Cluster {
  /**
   * Calls each task somewhere, in any order, and returns once each has given a result. A task may
   * be repeated. Call {@code results} and {@code stop} on the calling thread only.
   *
   * @param results takes each task's result as soon as it arrives
   * @param stop to be asked several times a second whether to give up
   * @throws java.util.concurrent.CancellationException if stopped or interrupted
   * @throws ClusterException if a task cannot be completed
   */
  void run(List<Task> tasks, Consumer<byte[]> results, BooleanSupplier stop);

  /** Up to a few seconds of work for one core, with a result of up to about a megabyte. */
  interface Task extends Serializable {
    /**
     * Does the work in any JVM that has this release of Foreguard on its class path.
     *
     * @throws java.util.concurrent.CancellationException soon after {@code stop} turns true
     */
    byte[] call(BooleanSupplier stop);
  }
}
