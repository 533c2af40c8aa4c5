package foreguard.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Synthesis;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kryo needs the JVM options that spark-submit gives, so it runs in a JVM of its own. */
@Timeout(300)
class KryoTest {
  @Test
  void aContextWithStrictKryoGivesTheThreadPoolsTable(@TempDir Path folder) throws Exception {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptions().split(" ")));
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.add("-Dspark.serializer=org.apache.spark.serializer.KryoSerializer");
    command.add("-Dspark.kryo.registrationRequired=true");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Driver.class.getName()));
    command.add(folder.resolve("kryo.npz").toString());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();

    Synthesis.of(Cars.withPoints(7)).runAndSave(folder.resolve("threads.npz"));
    assertThat(folder.resolve("kryo.npz")).hasSameBinaryContentAs(folder.resolve("threads.npz"));
  }

  static final class Driver {
    private Driver() {}

    public static void main(String[] args) {
      try (SparkCluster cluster = SparkCluster.connect("local[2]")) {
        Synthesis.of(Cars.withPoints(7)).on(cluster).runAndSave(Path.of(args[0]));
      }
    }
  }
}
