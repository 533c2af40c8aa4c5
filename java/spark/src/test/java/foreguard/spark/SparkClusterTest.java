package foreguard.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.Synthesis;
import foreguard.execution.Cluster;
import foreguard.execution.ClusterException;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class SparkClusterTest {
  private static JavaSparkContext context;
  private static SparkCluster cluster;

  private record Echo(int length) implements Cluster.Task {
    @Override
    public byte[] call(BooleanSupplier stop) {
      return new byte[length];
    }
  }

  private record Endless() implements Cluster.Task {
    @Override
    public byte[] call(BooleanSupplier stop) {
      while (!stop.getAsBoolean()) {
        LockSupport.parkNanos(1_000_000);
      }
      throw new CancellationException();
    }
  }

  @BeforeAll
  static void startContext() {
    context =
        new JavaSparkContext(
            new SparkConf()
                .setMaster("local[2]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.maxResultSize", "3m"));
    cluster = SparkCluster.of(context);
  }

  @AfterAll
  static void stopContext() {
    context.stop();
  }

  @Test
  void resumesTheThreadPoolsCheckpointToTheSameTable(@TempDir Path folder) {
    Synthesis synthesis = Synthesis.of(Cars.withPoints(25));
    Path table = folder.resolve("spark.npz");
    var done = new AtomicLong();
    Synthesis cancelled =
        synthesis.threads(1).progress(p -> done.set(p.done())).cancelWhen(() -> done.get() > 0);
    assertThatThrownBy(() -> cancelled.runAndSave(table)).isInstanceOf(CancellationException.class);

    assertThat(synthesis.on(cluster).runAndSave(table).resumed()).isEqualTo(done.get());

    synthesis.runAndSave(folder.resolve("threads.npz"));
    assertThat(table).hasSameBinaryContentAs(folder.resolve("threads.npz"));
  }

  @Test
  void resultsMayAddUpToMoreThanSparkAllowsAJob() {
    List<Integer> lengths = IntStream.range(10_000, 10_450).boxed().toList();
    List<Integer> received = new ArrayList<>();
    cluster.run(
        lengths.stream().<Cluster.Task>map(Echo::new).toList(),
        result -> received.add(result.length),
        () -> false);
    assertThat(received.stream().sorted().toList()).isEqualTo(lengths);
  }

  @Test
  void resultsArriveBeforeTheJobEndsAndStoppingFreesTheCores() {
    List<byte[]> received = new ArrayList<>();
    List<Cluster.Task> tasks = List.of(new Endless(), new Echo(1), new Endless());
    assertThatThrownBy(() -> cluster.run(tasks, received::add, () -> !received.isEmpty()))
        .isInstanceOf(CancellationException.class);
    cluster.run(List.of(new Echo(2)), received::add, () -> false);
    assertThat(received).hasSize(2);
  }

  @Test
  void aFailingTaskGivesItsCauseInOneLine() {
    assertThatThrownBy(() -> cluster.run(List.of(new Echo(-1)), result -> {}, () -> false))
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining("NegativeArraySizeException")
        .hasMessageNotContaining("\n");
  }

  @Test
  void closingLeavesTheUsersContextRunning() {
    SparkCluster.of(context).close();
    assertThat(context.sc().isStopped()).isFalse();
  }

  @Test
  void refusesAMasterThatIsMisspeltOrSilent() throws IOException {
    assertThatThrownBy(() -> SparkCluster.connect("local[0]"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("is not a Spark master");
    try (var reserved = new Socket()) {
      reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      assertThatThrownBy(() -> SparkCluster.connect("spark://127.0.0.1:" + reserved.getLocalPort()))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("no Spark master answers");
    }
  }
}
