package foreguard.internal.nativelib;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.BarrierTable;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Synthesis inside other people's applications, each in a JVM of its own. */
class HostTest {
  private static final String PROBLEM =
      """
      states: {position: {min: 0, max: 10, points: 6}, speed: {min: -4, max: 4, points: 5}}
      inputs: {push: {min: -2, max: 2}}
      dynamics: {position: speed, speed: push}
      constraint: position - 1
      terminal: {set: [position >= 2, speed >= 0], reach: end}
      horizon: 8
      steps: 16
      gamma: 0
      """;

  @TempDir Path folder;

  @Test
  void aSmallHeapBesideMuchOtherMemoryIsEnough() throws Exception {
    String everything = System.getProperty("java.class.path");
    synthesize("classes", 300, "-Xmx64m", "-XX:MaxDirectMemorySize=400m", "-cp", everything);
  }

  @Test
  void twoChildLoadersShareTheirParentsJavaCpp() throws Exception {
    assertThat(synthesize("classes", 0, "-cp", path(Host.class, Pointer.class)))
        .isEqualTo("module null\nmodule null\n");
  }

  @Test
  void bothHoldForNamedModulesInChildLayers() throws Exception {
    String output =
        synthesize(
            "modules",
            300,
            "-Xmx64m",
            "-XX:MaxDirectMemorySize=400m",
            "--module-path=" + path(Pointer.class),
            "--add-modules=ALL-MODULE-PATH,ALL-DEFAULT",
            "-cp",
            path(Host.class));
    assertThat(output).contains("module foreguard.synthesis").doesNotContain("putMemberOffset");
  }

  @Test
  void openBlasStartsNoThreadsEvenIfTheHostAsksForThem() throws Exception {
    String everything = System.getProperty("java.class.path");
    assertThat(java(List.of("-cp", everything, Host.Threads.class.getName()))).isEqualTo("0\n");
  }

  private String synthesize(String mode, int offHeap, String... options) throws Exception {
    String plugin = path(Synthesis.class, BarrierTable.class, LoadSettings.class, Nullable.class);
    var arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of(Host.class.getName(), mode, plugin, PROBLEM));
    arguments.addAll(List.of(folder.toString(), String.valueOf(offHeap)));
    String output = java(arguments);

    Path expected = folder.resolve("expected.npz");
    Synthesis.of(Problem.parse(PROBLEM)).runAndSave(expected);
    assertThat(folder.resolve("first.npz")).hasSameBinaryContentAs(expected);
    assertThat(folder.resolve("second.npz")).hasSameBinaryContentAs(expected);
    return output;
  }

  /** Returns both output streams. */
  private String java(List<String> arguments) throws Exception {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-XX:TieredStopAtLevel=1"));
    command.add("-XX:-UseDynamicNumberOfCompilerThreads");
    command.addAll(List.of("-XX:+UseSerialGC", "-Dforeguard.native.dir=" + folder));
    command.addAll(arguments);
    var builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("OPENBLAS_NUM_THREADS", "2");
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  private static String path(Class<?>... members) throws URISyntaxException {
    var entries = new ArrayList<String>();
    for (Class<?> member : members) {
      entries.add(
          Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    return String.join(File.pathSeparator, entries);
  }
}
