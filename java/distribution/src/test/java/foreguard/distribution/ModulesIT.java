package foreguard.distribution;

import static foreguard.distribution.Workspace.CHECKOUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.distribution.Workspace.Outcome;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The programs of {@code src/test/applications}, as modules that require one of ours. */
class ModulesIT {
  private static final Path RELEASE = CHECKOUT.resolve("compatibility/files-ae23023");
  private static final String MODULE_PATH =
      Workspace.jar("cli") + ":" + CHECKOUT.resolve("java/cli/target/lib");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"runtime", "synthesis", "robot", "spark", "exchange", "simulation", "plot", "cli"})
  void eachJarIsAModuleWithOurLicence(String name) throws IOException {
    Path jar = Workspace.jar(name);
    ModuleDescriptor module =
        ModuleFinder.of(jar).find("foreguard." + name).orElseThrow().descriptor();
    assertThat(module.isAutomatic()).isFalse();
    assertThat(module.exports())
        .allMatch(export -> export.isQualified() == export.source().contains(".internal"));
    try (FileSystem files = FileSystems.newFileSystem(jar)) {
      assertThat(Files.readString(files.getPath("META-INF/LICENSE")))
          .isEqualTo(Files.readString(CHECKOUT.resolve("LICENSE")));
    }
  }

  @Test
  void requiringSynthesisIsEnoughToSynthesize() throws Exception {
    runApplication("foreguard.synthesis", "synthesize", "Synthesize", "gamma.yaml");
    assertReleasedValue();
  }

  @Test
  void requiringSparkIsEnoughWithSparkOnTheClassPath() throws Exception {
    String spark = Files.readString(CHECKOUT.resolve("java/spark/target/spark-classpath.txt"));
    String[] options = {"--add-modules", "ALL-DEFAULT", "--class-path", spark};
    runApplication("foreguard.spark", "cluster", "OnSpark", "gamma.yaml", options);
    assertReleasedValue();
  }

  /** Requiring either module gives simulation and plots. */
  @ParameterizedTest
  @ValueSource(strings = {"foreguard.plot", "foreguard.cli"})
  void oneRequirementIsEnoughToSimulateAndPlot(String module) throws Exception {
    runApplication(module, "draw", "Draw", "on-table.yaml");
    assertThat(Files.readAllLines(folder.resolve("run.csv"))).hasSize(82);
    assertThat(ImageIO.read(folder.resolve("run.png").toFile()).getWidth()).isGreaterThan(300);
    assertThat(folder.resolve("run.svg")).content().contains("<svg", "<path");
  }

  @Test
  void theCommandRunsAsAModule() throws Exception {
    Path mat = folder.resolve("table.mat");
    String table = RELEASE.resolve("table.npz").toString();
    java(List.of("-m", "foreguard.cli/foreguard.cli.Main", "export", table, "-o", mat.toString()));
    assertThat(Files.readAllBytes(mat)).startsWith("MATLAB 5.0".chars().toArray());
  }

  private void assertReleasedValue() throws IOException {
    double released = BarrierTable.load(RELEASE.resolve("table.npz")).value(-4, 1, 0);
    assertThat(BarrierTable.load(folder.resolve("table.npz")).value(-4, 1, 0))
        .isCloseTo(released, within(0.01));
  }

  private void runApplication(
      String required, String name, String main, String input, String... options) throws Exception {
    Path descriptor = folder.resolve("module-info.java");
    Files.writeString(descriptor, "module app { requires " + required + "; }");
    Path source = Path.of("src/test/applications", name, "app", main + ".java");
    Path classes = folder.resolve("classes");
    var messages = new StringWriter();
    var out = new PrintWriter(messages);
    String[] compilation = {"-p", MODULE_PATH, "-d", "" + classes, "" + descriptor, "" + source};
    int status = ToolProvider.findFirst("javac").orElseThrow().run(out, out, compilation);
    assertThat(status).as("%s", messages).isZero();

    var arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of("-m", "app/app." + main, "" + RELEASE.resolve(input), "" + folder));
    java(arguments);
  }

  private void java(List<String> arguments) throws Exception {
    var command = new ArrayList<>(List.of(Workspace.JAVA, "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-p", MODULE_PATH + ":" + folder.resolve("classes")));
    command.addAll(arguments);
    try (var workspace = new Workspace(Files.createDirectory(folder.resolve("workspace")))) {
      Outcome outcome = workspace.run(command.toArray(String[]::new));
      assertThat(outcome.status()).as(outcome.errors()).isZero();
    }
  }
}
