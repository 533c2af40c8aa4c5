package foreguard.cli;

import static foreguard.testing.Scenarios.PASSING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.testing.Fixtures;
import foreguard.testing.Scenarios;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlotTest {
  @TempDir Path folder;
  private Path table;
  private Path scenario;

  @BeforeEach
  void writeInputs() throws IOException {
    table = folder.resolve("vehicle.npz");
    Fixtures.vehicleTable().save(table);
    scenario = Scenarios.write(folder, PASSING.replace("r - 1.5", "1 - t/10"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "heatmap|ψ=pi/2|Barrier H at ψ = 1.571|constraint's edge",
        "heatmap|y=0|at y = 0|ψ",
        "heatmap|y=0,ψ=0|barrier H|constraint h",
        "surface|ψ=0|with its zero level|y",
        "gap|ψ=0|Gap h − H|no value",
        "gap|x=0,y=0|Gap h − H|ψ",
        "levels|ψ=0|ψ = π/2|h < 0",
        "status|ψ=0.1|at ψ = 0|unreachable",
        "status|x=0,y=0|optimal|ψ"
      })
  void eachPictureOfATableIsLabelled(String kind, String slice, String label, String other)
      throws Exception {
    assertThat(svgText(table, "--kind=" + kind, "--slice=" + slice)).contains(label, other);
  }

  @Test
  void eachPictureOfARunIsLabelled() throws Exception {
    assertThat(svgText(scenario, "--kind=path", "--threads=1"))
        .contains("with the filter", "without", "every 2 s", "at its largest");
    assertThat(svgText(scenario, "--kind=signals", "--threads=1"))
        .contains("obstacle 0", "clearance", "vy − baseline", "time t (s)");
  }

  @Test
  void theUnsafeSetIsRedAndLiesWhereTheTableHasIt() throws IOException {
    Fixtures.table(Fixtures.DISC, state -> Math.hypot(state[0] - 3, state[1] - 2) - 1.5)
        .save(table);
    Path png = folder.resolve("map.png");
    Invocation.of("plot", table, "-o", png).succeeded();
    BufferedImage image = ImageIO.read(png.toFile());
    assertThat(redness(image, 0.62, 0.35)).as("upper right").isPositive();
    assertThat(redness(image, 0.62, 0.75)).as("lower right").isNegative();
    assertThat(redness(image, 0.25, 0.35)).as("upper left").isNegative();
  }

  /** H is {@code left} where x is negative, and {@code right} elsewhere. */
  @ParameterizedTest
  @CsvSource({"heatmap,-1,0", "heatmap,-1e-9,1", "surface,-1,0", "surface,-1,1e-9"})
  void zeroIsPaintedSafeAndAnythingLessIsNot(String kind, double left, double right)
      throws IOException {
    Fixtures.table(Fixtures.DISC, state -> state[0] < 0 ? left : right).save(table);
    Path png = folder.resolve("map.png");
    Invocation.of("plot", table, "-o", png, "--kind", kind).succeeded();
    BufferedImage image = ImageIO.read(png.toFile());
    assertThat(redness(image, 0.25, 0.62)).as("left").isPositive();
    assertThat(redness(image, 0.62, 0.35)).as("right").isNegative();
  }

  @Test
  void aMovingObstacleAndThePathCarryTheSameTimes() throws Exception {
    Path walker = Scenarios.write(folder, PASSING.replace("y: 0.5}", "y: t - 3}"));
    String text = svgText(walker, "--kind=path", "--threads=1");
    assertThat(text)
        .contains("moving obstacle when closest", "obstacle's track", "closest approach");
    assertThat(Pattern.compile("(?<![.\\d])4 s").matcher(text).results()).hasSize(2);
  }

  @Test
  void thePlanIsDrawnOnlyIfTheFilterHoldsOne() throws Exception {
    assertThat(svgText(scenario, "--kind=path", "--threads=1")).contains("plan when closest");
    Path paper = Scenarios.write(folder, PASSING.replace("filter: {", "filter: {plans: false, "));
    assertThat(svgText(paper, "--kind=path", "--threads=1")).doesNotContain("plan");
  }

  @Test
  void aGifMoves() throws IOException {
    assertThat(frames(table)).isEqualTo(8);
    assertThat(frames(Scenarios.write(folder, PASSING.replace("duration: 8", "duration: 0.5"))))
        .isEqualTo(11);
  }

  @ParameterizedTest
  @CsvSource({"0", "1e-300", "1e300", "NaN"})
  void drawsATableThatIsFlatOrEmpty(double value) throws Exception {
    Fixtures.table(Fixtures.DISC, state -> value).save(table);
    for (String kind : List.of("heatmap", "surface", "gap", "levels", "status")) {
      assertThat(svgText(table, "--kind", kind)).contains("x", "y");
    }
  }

  @Test
  void drawsOnAMachineWithNoFonts() throws Exception {
    Path png = folder.resolve("run.png");
    Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig></fontconfig>");
    ProcessBuilder command =
        Invocation.process(List.of("-Duser.home=" + folder), "plot", table, "-o", png);
    command.environment().put("FONTCONFIG_FILE", noFonts.toString());
    Process process = command.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    assertThat(ImageIO.read(png.toFile()).getWidth()).isGreaterThan(1000);
  }

  @Test
  void aRobotIsDrawnAtItsPoseAmongItsShapesAndItsRunAsSignals() throws Exception {
    Files.writeString(
        folder.resolve("lift.urdf"),
        """
        <robot name="lift"><link name="base"/>
          <link name="ball"><collision><geometry><sphere radius="0.5"/></geometry></collision></link>
          <joint name="up" type="prismatic"><parent link="base"/><child link="ball"/>
            <axis xyz="0 0 1"/><limit lower="0" upper="80" velocity="1" effort="1"/></joint>
        </robot>""");
    Path problem =
        Files.writeString(
            folder.resolve("lift.yaml"),
            """
            robot: {urdf: lift.urdf, control: velocity}
            parameters: {top: 71}
            constraint:
              - gap(robot, sphere(0, 0, top, 0.2))
              - gap(robot, outside(box(0, 0, 0, 2, 2, 200)))
            """);
    assertThat(svgText(problem, "--at=up=70", "--threads=1"))
        .contains("lift, covered by", "obstacles", "fence", "71");
    Path png = folder.resolve("out.png");
    Invocation.of("plot", problem, "-o", png, "--at=upp=1").wasRefused("did you mean 'up'");
    Invocation.of("plot", problem, "-o", png, "--kind=gap").wasRefused("one picture");
    Invocation.of("plot", table, "-o", png, "--at=x=1").wasRefused("has a robot");
    Invocation.of("plot", folder.resolve("lift.urdf"), "-o", png).wasRefused("robot: {urdf");

    Path run =
        Files.writeString(
            folder.resolve("rise.yaml"),
            "{problem: lift.yaml, start: {up: 70}, duration: 0.5, period: 0.05, baseline: {up_velocity: 1}}");
    assertThat(svgText(run, "--kind=overview", "--threads=1")).contains("clearance");
    Invocation.of("plot", run, "-o", png, "--kind=path").wasRefused("signals");
  }

  @Test
  void refusesWhatCannotBeDrawn() {
    Path png = folder.resolve("out.png");
    Invocation.of("plot", table, "-o", folder.resolve("a.jpg")).wasRefused(".png, .svg or .gif");
    Invocation.of("plot", table, "-o", png, "--slice", "x=9").wasRefused("from -6.0 to 6.0");
    Invocation.of("plot", table, "-o", png, "--slice", "z=0").wasRefused("unknown state");
    Invocation.of("plot", table, "-o", png, "--slice", "x=0,y=0,ψ=0").wasRefused("no state");
    Invocation.of("plot", table, "-o", png, "--kind", "path").wasRefused("heatmap");
    Invocation.of("plot", scenario, "-o", png, "--kind", "animation").wasRefused(".gif");
    Invocation.of("plot", scenario, "-o", png, "--slice", "x=0").wasRefused("for a table");
    assertThat(png).doesNotExist();
  }

  private String svgText(Path input, String option, String other) throws Exception {
    Path svg = folder.resolve("out.svg");
    Invocation.of("plot", input, "-o", svg, option, other).succeeded();
    var parser = DocumentBuilderFactory.newDefaultInstance();
    parser.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    return parser.newDocumentBuilder().parse(svg.toFile()).getDocumentElement().getTextContent();
  }

  private int frames(Path input) throws IOException {
    Path gif = folder.resolve("out.gif");
    Invocation.of("plot", input, "-o", gif).succeeded();
    ImageReader reader = ImageIO.getImageReadersByFormatName("gif").next();
    try (var stream = ImageIO.createImageInputStream(gif.toFile())) {
      reader.setInput(stream);
      return reader.getNumImages(true);
    }
  }

  private static int redness(BufferedImage image, double across, double down) {
    var colour =
        new Color(
            image.getRGB((int) (across * image.getWidth()), (int) (down * image.getHeight())));
    return colour.getRed() - colour.getBlue();
  }
}
