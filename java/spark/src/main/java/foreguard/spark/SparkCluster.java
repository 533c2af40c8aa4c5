package foreguard.spark;

import foreguard.execution.Cluster;
import foreguard.spark.internal.Contexts;
import foreguard.spark.internal.Libraries;
import foreguard.spark.internal.SparkVersions;
import foreguard.spark.internal.TaskStream;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Apache Spark 4 as the cluster of a synthesis. Spark schedules and retries the work; the driver
 * holds the table and writes the checkpoint.
 *
 * <pre>{@code
 * Synthesis.of(problem).on(SparkCluster.of(context)).runAndSave(Path.of("table.npz"));
 * }</pre>
 *
 * <p>Foreguard's jars, with the native libraries in them, are added to the context, so executors
 * need nothing installed.
 */
public final class SparkCluster implements Cluster, AutoCloseable {
  static {
    // A module does not read the class path, where Spark has to be.
    SparkCluster.class.getModule().addReads(SparkCluster.class.getClassLoader().getUnnamedModule());
  }

  private final JavaSparkContext context;
  private final boolean ownsContext;

  private SparkCluster(JavaSparkContext context, boolean ownsContext) {
    this.context = context;
    this.ownsContext = ownsContext;
  }

  /** Returns the cluster behind your own context, which {@link #close()} leaves running. */
  @SuppressWarnings("exports") // Spark is in no module.
  public static SparkCluster of(JavaSparkContext context) {
    return new SparkCluster(context, false);
  }

  /**
   * Starts a context, without a web interface, on a master such as {@code local[2]} or {@code
   * spark://host:7077}. System properties that start with {@code spark.} override its settings.
   * Unless Log4j is configured, Spark's log is cut down to its scheduler's warnings.
   *
   * @throws foreguard.runtime.InvalidInputException if that is no master, it does not answer, or
   *     this release of Spark is too old for Foreguard or for this JVM
   */
  public static SparkCluster connect(String master) {
    SparkVersions.requireStartable();
    return new SparkCluster(Contexts.start(master), true);
  }

  @Override
  public void run(List<Task> tasks, Consumer<byte[]> results, BooleanSupplier stop) {
    Libraries.addTo(context);
    new TaskStream(context, tasks).run(results, stop);
  }

  /** Stops the context, if {@link #connect} started it. */
  @Override
  public void close() {
    if (ownsContext) {
      context.stop();
    }
  }
}
