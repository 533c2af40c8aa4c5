package foreguard.spark;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.execution.Progress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(600)
class StandaloneClusterIT {
  @TempDir static Path home;
  private static LoopbackCluster cluster;

  private final List<ProcessHandle> killed = new ArrayList<>();

  @BeforeAll
  @Timeout(300)
  static void startCluster() throws Exception {
    cluster = new LoopbackCluster(home);
    cluster.start();
  }

  @AfterAll
  static void stopCluster() {
    cluster.close();
  }

  private void killAnExecutorOnce(Progress progress) {
    if (killed.isEmpty() && progress.done() > progress.total() / 3) {
      assertThat(progress.done()).as("work is left").isLessThan(progress.total());
      ProcessHandle executor = cluster.executors().get(0);
      assertThat(executor.destroyForcibly()).isTrue();
      killed.add(executor);
    }
  }

  @Test
  void theTableSurvivesAKilledExecutorByteForByte(@TempDir Path folder) throws Exception {
    Synthesis synthesis = Synthesis.of(Cars.withPoints(61));
    try (var spark = SparkCluster.connect(cluster.url())) {
      synthesis
          .on(spark)
          .progress(this::killAnExecutorOnce)
          .runAndSave(folder.resolve("spark.npz"));
    }
    synthesis.runAndSave(folder.resolve("threads.npz"));
    assertThat(killed).hasSize(1);
    assertThat(folder.resolve("spark.npz")).hasSameBinaryContentAs(folder.resolve("threads.npz"));
  }

  @Test
  void theSubmitJarNeedsNothingElse(@TempDir Path folder) throws Exception {
    Path problem = Files.writeString(folder.resolve("car.yaml"), Cars.TEXT);
    Path table = folder.resolve("spark.npz");
    List<String> arguments = new ArrayList<>(List.of("--master", cluster.url()));
    arguments.addAll(List.of("--total-executor-cores", "1", "--conf", "spark.ui.enabled=false"));
    arguments.add(System.getProperty("submit-jar"));
    arguments.addAll(List.of(problem.toString(), table.toString(), "gamma=0.25"));

    int status = cluster.launch("submit", "SparkSubmit", arguments).waitFor();

    assertThat(status).as(cluster.log("submit")).isZero();
    Synthesis.of(Problem.load(problem, Map.of("gamma", "0.25")))
        .runAndSave(folder.resolve("threads.npz"));
    assertThat(table).hasSameBinaryContentAs(folder.resolve("threads.npz"));
  }
}
