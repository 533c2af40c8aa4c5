package foreguard.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.distribution.Workspace.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The JVM options and class path that the launcher chooses. */
class LauncherIT {
  private static final String SYNTHESIZE =
      "./foreguard synthesize examples/single-integrator.yaml --set=states.{x,y}.points=5";

  @TempDir Path scratch;

  /** This JDK, and those of release 17 or later beside it. */
  static Set<Path> jdks() throws IOException {
    Path own = Path.of(System.getProperty("java.home")).toRealPath();
    var jdks = new TreeSet<>(Set.of(own));
    try (Stream<Path> folders = Files.list(own.resolve(".."))) {
      for (Path folder : folders.toList()) {
        Path release = folder.resolve("release");
        if (Files.isReadable(release)
            && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*")) {
          jdks.add(folder.toRealPath());
        }
      }
    }
    return jdks;
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void exportsAMatFileWithoutAWarning(Path jdk) throws Exception {
    Outcome outcome =
        run(
            """
            %s -o t.npz 2> /dev/null
            JAVA_HOME='%s' ./foreguard export t.npz -o t.mat
            """
                .formatted(SYNTHESIZE, jdk));

    assertThat(outcome.status()).as(outcome.errors()).isZero();
    assertThat(outcome.errors()).doesNotContainIgnoringCase("warning");
  }

  @Test
  void opensWhatKryoNeeds() throws Exception {
    Outcome outcome =
        run(
            """
            %s -o threads.npz
            export JAVA_OPTS='-XX:TieredStopAtLevel=1 -Dspark.serializer=org.apache.spark.serializer.KryoSerializer'
            %<s -o kryo.npz --spark 'local[2]'
            cmp threads.npz kryo.npz
            """
                .formatted(SYNTHESIZE));

    assertThat(outcome.status()).as(outcome.errors()).isZero();
  }

  @Test
  void namesTheSupportedReleasesWhenSparkIsTooOld() throws Exception {
    // Only its version is there, so the check must come before any of Spark's classes is needed.
    Outcome outcome =
        run(
            """
            mkdir old
            echo version=3.5.7 > old/spark-version-info.properties
            echo "$PWD/old" > "$(dirname "$(readlink foreguard)")/../spark-classpath.txt"
            %s -o t.npz --spark 'local[2]'
            """
                .formatted(SYNTHESIZE));

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.errors()).contains("this is Spark 3.5.7 on Java", "supports Spark 4.0");
  }

  private Outcome run(String script) throws IOException, InterruptedException {
    try (var workspace = new Workspace(scratch)) {
      return workspace.shell(script);
    }
  }
}
