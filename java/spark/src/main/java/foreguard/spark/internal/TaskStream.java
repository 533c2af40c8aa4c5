package foreguard.spark.internal;

import foreguard.execution.Cluster.Task;
import foreguard.execution.ClusterException;
import foreguard.internal.threads.Cancellation;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.JavaSerializer;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;
import scala.util.Failure;

/**
 * Runs tasks as Spark jobs, and hands on each result the moment it arrives, so that it reaches the
 * checkpoint. Jobs are short, since Spark caps the total result of one (at 1 GB by default), and
 * they overlap, so that no core waits for the end of one.
 */
public final class TaskStream {
  private static final int TASKS_PER_JOB = 200;
  private static final long POLL_MILLIS = 20;

  private final JavaSparkContext context;
  private final List<Task> tasks;
  private final List<SimpleFutureAction<BoxedUnit>> jobs = new ArrayList<>();
  private final BlockingQueue<byte[]> arrived = new LinkedBlockingQueue<>();
  private int submitted;
  private int received;

  /** What an executor does with a partition, which holds one task. */
  private static final class Call extends AbstractFunction1<Iterator<byte[]>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public byte[] apply(Iterator<byte[]> partition) {
      var java = new JavaSerializer(new SparkConf(false)).newInstance();
      Task task = java.deserialize(ByteBuffer.wrap(partition.next()), ClassTag.apply(Task.class));
      return task.call(TaskContext.get()::isInterrupted);
    }
  }

  /** Prepares one run. */
  public TaskStream(JavaSparkContext context, List<Task> tasks) {
    this.context = context;
    this.tasks = tasks;
  }

  /** Does what {@link foreguard.execution.Cluster#run} describes, and leaves no job running. */
  public void run(Consumer<byte[]> results, BooleanSupplier stop) {
    try {
      while (received < tasks.size()) {
        if (arrived.isEmpty()) {
          Cancellation.check(stop);
          checkJobs();
          keepBusy();
        }
        receive(results);
      }
    } finally {
      jobs.stream().filter(job -> !job.isCompleted()).forEach(SimpleFutureAction::cancel);
    }
  }

  private void receive(Consumer<byte[]> results) {
    byte[] result = arrived.poll();
    try {
      result = result != null ? result : arrived.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (result != null) {
      received++;
      results.accept(result);
    }
  }

  private void checkJobs() {
    for (SimpleFutureAction<BoxedUnit> job : List.copyOf(jobs)) {
      if (job.isCompleted()) {
        jobs.remove(job);
        if (job.value().get() instanceof Failure<?> failure) {
          throw new ClusterException(
              "Spark gave up (%s); mend the cluster and run again, which resumes from the checkpoint"
                  .formatted(summary(failure.exception())),
              failure.exception());
        }
      }
    }
    if (context.sc().isStopped()) {
      throw new ClusterException(
          "the Spark context has stopped; run again on a live one, which resumes from the checkpoint");
    }
  }

  private void keepBusy() {
    while (submitted < tasks.size()
        && submitted - received < 2 * context.defaultParallelism() + TASKS_PER_JOB / 2) {
      int count = Math.min(TASKS_PER_JOB, tasks.size() - submitted);
      jobs.add(submit(tasks.subList(submitted, submitted + count)));
      submitted += count;
    }
  }

  private SimpleFutureAction<BoxedUnit> submit(List<Task> part) {
    List<Object> partitions = IntStream.range(0, part.size()).<Object>mapToObj(i -> i).toList();
    // Tasks travel as bytes, since the context's serializer may be Kryo, which fails on records.
    List<byte[]> packed = part.stream().map(SerializationUtils::serialize).toList();
    return context
        .sc()
        .submitJob(
            context.parallelize(packed, part.size()).rdd(),
            new Call(),
            CollectionConverters.asScala(partitions).toSeq(),
            (partition, result) -> {
              arrived.add(result);
              return BoxedUnit.UNIT;
            },
            () -> BoxedUnit.UNIT);
  }

  /** Returns a failure's first line. Spark puts whole stack traces in its messages. */
  static String summary(Throwable failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    return message.lines().findFirst().orElse(failure.toString());
  }
}
