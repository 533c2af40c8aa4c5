package foreguard.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.plot.RunPlot;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No command overwrites a file that it reads, or a source file that it did not write. */
class LostFilesTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeAScenarioOnAMap() throws IOException {
    var floor = new BufferedImage(20, 20, BufferedImage.TYPE_BYTE_GRAY);
    for (int cell = 0; cell < 400; cell++) {
      floor.setRGB(cell % 20, cell / 20, 0xffffff);
    }
    ImageIO.write(floor, "png", folder.resolve("floor.png").toFile());
    write(
        "floor.map",
        "{image: floor.png, resolution: 0.2, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65,"
            + " free_thresh: 0.19}");
    write(
        "robot.yaml",
        """
        maps: {room: floor.map}
        states: {x: {min: 0, max: 4, points: 5}, y: {min: 0, max: 4, points: 5}}
        inputs: {u: {min: -1, max: 1}, v: {min: -1, max: 1}}
        dynamics: {x: u, y: v}
        constraint: room(x, y) - 0.2
        terminal: {set: ["room(x, y) >= 1"]}
        horizon: 3
        steps: 6
        gamma: 0.1
        """);
    String run = "\nstart: {x: 2, y: 2}\nduration: 0.2\nperiod: 0.05\nbaseline: {u: 1, v: 0}\n";
    write("run.yaml", "problem: robot.yaml" + run);
    write("table-run.yaml", "table: robot.npz" + run);
    write("points.csv", "x,y\n2,2\n");
    write("mine.c", "int main(void) { return 0; }\n");
    write("header.h", "int mine(void);\n");
    write("mine.kt", "fun main() {}\n");
    write("CMakeLists.txt", "project(mine)\n");
    write("mine.py", "print(1)\n");
    write("other.yaml", "name: another problem\n");
    command("synthesize robot.yaml -o robot.npz").succeeded();
    Files.createSymbolicLink(folder.resolve("link.csv"), folder.resolve("floor.map"));
    Files.createSymbolicLink(folder.resolve("link.txt"), folder.resolve("mine.py"));
    Files.createLink(folder.resolve("twin.npz"), folder.resolve("floor.png"));
    Files.createSymbolicLink(folder.resolve("out.npz.checkpoint"), folder.resolve("floor.png"));
    Files.createSymbolicLink(folder.resolve("new.npz.checkpoint"), folder.resolve("mine.py"));
  }

  private static void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private static Invocation command(String line) {
    return Invocation.of(
        Arrays.stream(line.split(" ", -1))
            .map(word -> word.contains(".") ? folder.resolve(word) : word)
            .toArray());
  }

  private static Map<Path, String> contents() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (var files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        contents.put(file, Files.readString(file, ISO_8859_1));
      }
    }
    return contents;
  }

  private static void assertRefusedWithoutLoss(String line, String cause) throws IOException {
    Map<Path, String> before = contents();
    command(line).wasRefused(cause);
    assertThat(contents()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plot run.yaml -o floor.png",
        "simulate run.yaml -o floor.map",
        "simulate run.yaml -o floor.png",
        "simulate run.yaml -o link.csv",
        "simulate run.yaml -o robot.yaml",
        "simulate table-run.yaml -o robot.npz",
        "solve robot.yaml --at x=2,y=2 --trajectory floor.map",
        "solve robot.yaml --points points.csv --trajectory points.csv",
        "synthesize robot.yaml -o twin.npz",
        "verify run.yaml -o robot.yaml"
      })
  void anInputIsNeverAnOutput(String line) throws IOException {
    assertRefusedWithoutLoss(line, "would overwrite the input");
  }

  @Test
  void norIsItACheckpoint() throws IOException {
    assertRefusedWithoutLoss("synthesize robot.yaml -o out.npz", "would overwrite the input");
    assertRefusedWithoutLoss("synthesize robot.yaml -o new.npz", "is not a checkpoint");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "export robot.npz -o mine.c",
        "export robot.npz -o header.c",
        "simulate run.yaml -o mine.py",
        "synthesize robot.yaml -o mine.kt",
        "simulate run.yaml -o CMakeLists.txt",
        "simulate run.yaml -o link.txt",
        "solve robot.yaml --at x=2,y=2 --trajectory other.yaml",
        "synthesize robot.yaml -o mine.py",
        "verify robot.npz -o other.yaml"
      })
  void aPersonsSourceFileIsKept(String line) throws IOException {
    assertRefusedWithoutLoss(line, "a file that Foreguard did not write");
  }

  @Test
  void earlierOutputsAreReplaced() throws IOException {
    command("export robot.npz -o guard.c").succeeded();
    String doubles = Files.readString(folder.resolve("guard.c"));
    command("export robot.npz -o guard.c --float").succeeded();
    assertThat(folder.resolve("guard.c")).content().isNotEqualTo(doubles);

    for (int twice = 0; twice < 2; twice++) {
      command("synthesize robot.yaml -o table.bin").succeeded();
      command("simulate table-run.yaml -o run.txt").succeeded();
      command("solve robot.yaml --at x=2,y=2 --trajectory witness.txt").succeeded();
    }

    write("run.csv", "an older run");
    command("simulate table-run.yaml -o run.csv").succeeded();
    assertThat(folder.resolve("run.csv")).content().startsWith("t,x,y");
  }

  @Test
  void aRunInJavaKeepsItsScenariosFilesToo() throws IOException {
    Simulation simulation = Simulation.of(Scenario.load(folder.resolve("run.yaml")));
    Run run = simulation.run();
    Map<Path, String> before = contents();

    assertThatThrownBy(() -> run.saveCsv(folder.resolve("floor.map")))
        .hasMessageContaining("would overwrite the input");
    assertThatThrownBy(
            () ->
                RunPlot.of(run, simulation.runUnfiltered())
                    .path()
                    .save(folder.resolve("floor.png")))
        .hasMessageContaining("would overwrite the input");
    assertThat(contents()).isEqualTo(before);
  }
}
