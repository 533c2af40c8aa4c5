package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.FitResult.Bounded;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits to logs of an inverted pendulum under feedback, from an integrator of the test's own. */
class FitTest {
  private static final String TEXT =
      """
      # An arm that falls.
      constants: {g: 9.81, length: 1, inertia: 1, gain: 2, top: 3}  # as drawn
      states:
        angle: {min: -1, max: 1}
        spin: {min: -2, max: 2}
      inputs: {torque: {min: -8, max: 8}}
      uncertainty:
        delay: {min: 0, max: 1}

      # Upright is 0.
      dynamics: {angle: spin, spin: g/length*sin(angle) + gain*torque/inertia}
      constraint: top - abs(spin)
      terminal: {set: [abs(spin) <= 1]}
      horizon: 2
      steps: 10
      gamma: 0.1
      """;
  private static final Problem ARM = Problem.parse(TEXT);
  private static final double PERIOD = 0.02;
  private static final int SUBSTEPS = 40;
  private static final double LENGTH = 0.8;
  private static final double INERTIA = 1.25;
  private static final double[] NOISE = {0.004, 0.008};

  /** Each input is late by a number of substeps within these bounds. */
  private static double[][] log(
      long seed, int leastLate, int mostLate, double excitation, double wind) {
    var random = new SplittableRandom(seed);
    double[][] rows = new double[400][];
    double[] acting = new double[(rows.length + 4) * SUBSTEPS];
    double angle = 0;
    double spin = 0;
    double push = 0;
    double step = PERIOD / SUBSTEPS;
    for (int k = 0; k < rows.length; k++) {
      double seenAngle = angle + NOISE[0] * random.nextDouble(-1, 1);
      double seenSpin = spin + NOISE[1] * random.nextDouble(-1, 1);
      push = k % 15 == 0 ? excitation * random.nextDouble(-1, 1) : push;
      double torque = push - 20 * seenAngle - 5 * seenSpin;
      rows[k] = new double[] {k * PERIOD, seenAngle, seenSpin, torque};
      Arrays.fill(
          acting,
          k * SUBSTEPS + random.nextInt(leastLate, mostLate + 1),
          (k + 4) * SUBSTEPS,
          torque);
      for (int s = k * SUBSTEPS; s < (k + 1) * SUBSTEPS; s++) {
        angle += spin * step / 2;
        spin +=
            step
                * (9.81 / LENGTH * Math.sin(angle)
                    + 2 * acting[s] / INERTIA
                    + wind * Math.sin(3 * s * step));
        angle += spin * step / 2;
      }
    }
    return rows;
  }

  private static double[][] changed(Consumer<double[]> change) {
    double[][] rows = log(1, 40, 40, 3, 0);
    Arrays.stream(rows).forEach(change);
    return rows;
  }

  private static void assertHolds(Bounded bounds, double truth) {
    assertThat(truth).isBetween(bounds.min(), bounds.max());
  }

  private static String csv(String header, double[][] rows) {
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  @Property(tries = 4, seed = "1")
  void theBoundsHoldThePlantAndAreTight(@ForAll long seed, @ForAll @IntRange(max = 80) int late) {
    FitResult fit = Fit.of(ARM).run(log(seed, late, late, 3, 0));
    assertThat(fit.explainsLog()).isTrue();
    assertThat(fit.constants().get("inertia").value()).isCloseTo(INERTIA, within(0.01 * INERTIA));
    assertHolds(fit.constants().get("inertia"), INERTIA);
    assertHolds(fit.constants().get("length"), LENGTH);
    assertHolds(fit.delay(), late * PERIOD / SUBSTEPS);
    assertThat(fit.delay().max() - fit.delay().min()).isLessThan(PERIOD / 2);
    assertThat(fit.noise().get("angle")).isBetween(NOISE[0], 2 * NOISE[0]);
    assertThat(fit.noise().get("spin")).isBetween(NOISE[1], 2 * NOISE[1]);
  }

  @Test
  void feedbackOfTheNoiseAloneDoesNotBiasTheFit() {
    FitResult fit = Fit.of(ARM).run(log(2, 0, 0, 0, 0));
    assertHolds(fit.constants().get("inertia"), INERTIA);
    assertHolds(fit.constants().get("length"), LENGTH);
    assertHolds(fit.delay(), 0);
  }

  @Test
  void aDelayThatVariesIsNotTakenForNoise() {
    FitResult fit = Fit.of(ARM).run(log(3, 20, 60, 3, 0));
    assertHolds(fit.delay(), 0.5 * PERIOD);
    assertHolds(fit.delay(), 1.5 * PERIOD);
    assertThat(fit.noise().get("spin")).isLessThan(4 * NOISE[1]);
  }

  @Test
  void aGlitchWidensTheNoiseButLeavesTheConstants() {
    double[][] log = log(7, 0, 0, 3, 0);
    log[200][1] += 0.5;
    FitResult fit = Fit.of(ARM).run(log);
    assertThat(fit.constants().get("length").value()).isCloseTo(LENGTH, within(0.01 * LENGTH));
    assertThat(fit.noise().get("angle")).isBetween(0.5, 0.6);
    assertThat(fit.noise().get("spin")).isLessThan(2 * NOISE[1]);
    assertThat(fit.toString()).contains("angle is far off at 4 s");
  }

  @Test
  void aSteadyLogLeavesALagNearItsStatedValue() {
    Problem motor =
        Problem.parse(TEXT, Map.of("dynamics", "{angle: -angle, spin: (torque - spin)*5/inertia}"));
    var random = new SplittableRandom(8);
    double[][] log = new double[400][];
    Arrays.setAll(
        log,
        k ->
            new double[] {
              k * 0.05, random.nextDouble(-0.01, 0.01), 1 + random.nextDouble(-0.01, 0.01), 1
            });
    FitResult fit = Fit.of(motor).run(log);
    assertHolds(fit.constants().get("inertia"), 0.7);
    assertHolds(fit.constants().get("inertia"), 1.3);
    assertThat(fit.toString()).contains("The log says little about inertia");
    assertThat(fit.delay().max()).as("the declared bound").isEqualTo(1);
  }

  @Test
  void itSaysWhatItHoldsAndCannotTellApart() {
    double[][] log = log(4, 0, 0, 3, 0);
    FitResult fit = Fit.of(ARM).run(log);
    assertThat(fit.held()).containsOnlyKeys("g", "gain");
    assertThat(fit.indistinguishable()).containsExactly(List.of("inertia", "gain"));
    FitResult other = Fit.of(ARM).hold("inertia").run(log);
    assertHolds(other.constants().get("gain"), 2 / INERTIA);
    assertHolds(Fit.of(ARM).only("g", "inertia").run(log).constants().get("g"), 9.81 / LENGTH);
    assertThatThrownBy(() -> Fit.of(ARM).hold("lenght").run(log))
        .hasMessageContaining("did you mean 'length'");
    assertThatThrownBy(() -> Fit.of(ARM).only("top").run(log))
        .hasMessageContaining("the dynamics do not depend on it");
  }

  @Test
  void aMissingForceIsUnexplainedUntilItIsDeclared() {
    double[][] log = log(5, 0, 0, 3, 1);
    FitResult fit = Fit.of(ARM).run(log);
    assertThat(fit.explainsLog()).isFalse();
    assertThat(fit.toString()).contains("The model cannot explain the log: spin");
    Problem windy =
        Problem.parse(
            TEXT.replace("/inertia}", "/inertia + wind}"),
            Map.of("disturbances", "{wind: {min: -1, max: 1}}"));
    FitResult declared = Fit.of(windy).run(log);
    assertThat(declared.explainsLog()).isTrue();
    assertHolds(declared.constants().get("inertia"), INERTIA);
  }

  @Test
  void aMislabelledLogIsRefusedWithItsCause() {
    Map<String, Consumer<double[]>> faults =
        Map.of(
            "milliseconds", row -> row[0] *= 1000,
            "angle, spin are in degrees",
                row -> Arrays.setAll(row, j -> j == 1 || j == 2 ? Math.toDegrees(row[j]) : row[j]),
            "angle and spin are swapped",
                row -> System.arraycopy(new double[] {row[2], row[1]}, 0, row, 1, 2),
            "not sorted", row -> row[0] = row[0] % 4,
            "more digits", row -> row[0] = Math.floor(row[0]));
    faults.forEach(
        (words, fault) ->
            assertThatThrownBy(() -> Fit.of(ARM).run(changed(fault)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(words));
  }

  @Test
  void aFileMayBeAsLoggersWriteIt(@TempDir Path folder) throws IOException {
    double[][] rows =
        changed(
            row -> {
              row[2] = Math.round(row[0] / PERIOD) % 3 == 1 ? Double.NaN : row[2];
              row[1] += row[1] < 0 ? 2 * Math.PI : 0;
              row[0] += 1.8e9;
            });
    String text =
        csv("Time (s),angle [rad],spin,torque,note", rows).replace("NaN", "") + "1.9E9,0.";
    List<String> warnings = new ArrayList<>();
    FitResult fit =
        Fit.of(ARM)
            .onWarning(warnings::add)
            .run(Files.writeString(folder.resolve("log.csv"), text));
    assertHolds(fit.constants().get("inertia"), INERTIA);
    assertThat(fit.noise().get("angle")).isLessThan(2 * NOISE[0]);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("row 402: skipped a row that is cut short");
    Map.of(
            "",
            "the file is empty",
            "t,angle,spin,torque\n",
            "empty below its header",
            "t,angle,spin\n0,0,0\n",
            "no column for torque")
        .forEach(
            (content, words) ->
                assertThatThrownBy(
                        () ->
                            Fit.of(ARM).run(Files.writeString(folder.resolve("bad.csv"), content)))
                    .hasMessageContaining(words));
  }

  @Test
  void theFittedFileKeepsCommentsAndFindsItsMaps(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("room.pgm"), "P2 2 2 255 255 255 255 0\n");
    Files.writeString(
        folder.resolve("room.yaml"),
        "{image: room.pgm, resolution: 1, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.2}");
    Path own = Files.writeString(folder.resolve("arm.yaml"), TEXT + "maps: {room: room.yaml}\n");
    FitResult fit = Fit.of(Problem.load(own)).run(log(6, 0, 0, 3, 0));
    Path fitted = Files.createDirectory(folder.resolve("out")).resolve("fitted.yaml");
    fit.save(fitted);
    assertThat(Files.readString(fitted))
        .contains(
            "# An arm that falls.",
            "gain: 2, top: 3}  # as drawn",
            "\n\n# Upright is 0.",
            "../room.yaml")
        .doesNotContain("delay: {min: 0, max: 1}");
    Problem again = Problem.load(fitted);
    assertThat(again.constants()).containsEntry("length", fit.constants().get("length").value());
    assertThat(again.definition().model().uncertainty().noise()).isEqualTo(fit.noise());
    assertThat(again.model()).isEqualTo(fit.problem().model());
    assertThatThrownBy(() -> fit.save(own)).hasMessageContaining("would overwrite the input");
  }
}
