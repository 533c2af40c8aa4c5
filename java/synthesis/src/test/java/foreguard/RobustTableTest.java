package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.execution.Progress;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.table.GridTable;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RobustTableTest {
  private static final Path CART = Fixtures.example("robust/cart.yaml");
  private static final SynthesisResult SOLVED = Synthesis.of(Problem.load(CART)).run();

  private static Problem cart(double drift, double push, double brake) {
    return Problem.load(
        CART,
        Map.of(
            "disturbances.drift", "{min: %s, max: %s}".formatted(-drift, drift),
            "disturbances.push", "{min: %s, max: %s}".formatted(-push, push),
            "inputs.a", "{min: %s, max: %s}".formatted(-brake, brake)));
  }

  private static BarrierTable table(Problem problem) {
    return Synthesis.of(problem).run().table();
  }

  private static double[] values(BarrierTable table) {
    return LongStream.range(0, table.grid().size()).mapToDouble(table::nodeValue).toArray();
  }

  /** Returns the errors where the truth is near 0, away from the faces, from least to greatest. */
  private static double[] errors(
      BarrierTable table, ToDoubleFunction<double[]> truth, double near) {
    double[] errors =
        LongStream.range(0, table.grid().size())
            .mapToObj(table.grid()::state)
            .filter(x -> x[0] > -1.9 && x[0] < 13.9 && Math.abs(x[1]) < 2.95)
            .filter(x -> Math.abs(truth.applyAsDouble(x)) < near)
            .mapToDouble(x -> table.value(x) - truth.applyAsDouble(x))
            .sorted()
            .toArray();
    assertThat(errors.length).isGreaterThan(200);
    return new double[] {errors[0], errors[errors.length - 1]};
  }

  @Test
  void theCartHasItsClosedForm() {
    SynthesisResult result = SOLVED;
    assertThat(errors(result.table(), x -> x[0] - Math.pow(Math.max(0, 0.5 - x[1]), 2) / 1.2, 2))
        .containsExactly(new double[2], within(0.03));
    assertThat(result.table().label(NodeStatus.ROBUST)).isEqualTo("robust");
    assertThat(result.count(NodeStatus.IMPORTED)).isZero();
    assertThat(result.count(NodeStatus.ROBUST)).isGreaterThan(4000);
    assertThat(result.count(NodeStatus.OPTIMAL)).isZero();
  }

  @Property(tries = 2, seed = "1", shrinking = ShrinkingMode.OFF)
  void aVanishingWidthGivesThePlainTable(@ForAll @DoubleRange(min = 0.8, max = 1.5) double brake) {
    BarrierTable plain = table(cart(0.3, 0.4, brake).withoutDisturbances());
    assertThat(values(table(cart(0, 0, brake)))).isEqualTo(values(plain));
    assertThat(errors(table(cart(0, 1e-9, brake)), plain::value, 0.5))
        .containsExactly(new double[2], within(0.03));
  }

  @Property(tries = 3, seed = "2", shrinking = ShrinkingMode.OFF)
  void aWiderDisturbanceRaisesNoValue(
      @ForAll @DoubleRange(max = 0.3) double drift, @ForAll @DoubleRange(max = 0.4) double push) {
    double[] narrow = values(table(cart(drift, push, 1)));
    double[] wide = values(table(cart(drift + 0.05, push + 0.05, 1)));
    assertThat(wide).isNotEqualTo(narrow);
    for (int node = 0; node < wide.length; node++) {
      assertThat(wide[node]).isLessThanOrEqualTo(narrow[node] + 1e-3);
    }
  }

  @Property(tries = 3, seed = "3", shrinking = ShrinkingMode.OFF)
  void oneThatAddsToAnInputNarrowsIt(@ForAll @DoubleRange(min = 0.1, max = 0.45) double push) {
    BarrierTable narrowed = table(cart(0, 0, 1 - push));
    assertThat(errors(table(cart(0, push, 1)), narrowed::value, 0.5))
        .containsExactly(new double[2], within(0.03));
  }

  /** At equal headings, copying the other's turns keeps h. The reference is up to 0.29 lower. */
  @Test
  void pursuitIsNearItsReference() throws IOException {
    BarrierTable table = table(Problem.load(Fixtures.example("robust/pursuit.yaml")));
    List<double[]> rows =
        Files.readAllLines(Fixtures.example("robust/pursuit.csv")).stream()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    ToDoubleFunction<double[]> error = row -> table.value(row[0], row[1], row[2]) - row[3];
    for (double[] row : rows) {
      double exact = Math.cos(row[2]) > 1 - 1e-9 ? Math.hypot(row[0], row[1]) - 5 - row[3] : 0;
      assertThat(error.applyAsDouble(row)).isBetween(-0.15, Math.min(0.15, Math.max(0.1, exact)));
    }
    assertThat(rows.stream().mapToDouble(error).map(Math::abs).sorted().toArray()[150])
        .isLessThan(0.02);
  }

  @Test
  void threadsAndAResumeChangeNothing(@TempDir Path folder) {
    Synthesis synthesis = Synthesis.of(Problem.load(CART));
    var sweeps = new AtomicInteger();
    double[] whole = values(synthesis.threads(1).progress(p -> count(p, sweeps)).run().table());
    int all = sweeps.getAndSet(0);
    Synthesis kept = synthesis.threads(3).checkpoint(folder.resolve("cart.checkpoint"));
    assertThatThrownBy(kept.progress(p -> count(p, sweeps)).cancelWhen(() -> sweeps.get() > 4)::run)
        .isInstanceOf(CancellationException.class);
    sweeps.set(0);
    assertThat(values(kept.progress(p -> count(p, sweeps)).run().table())).isEqualTo(whole);
    assertThat(sweeps.get()).isLessThanOrEqualTo(all - 3);
  }

  private static void count(Progress progress, AtomicInteger sweeps) {
    sweeps.addAndGet(progress.done() > progress.total() / 2 ? 1 : 0);
  }

  @Test
  void aPushStrongerThanTheBrakeLeavesNothingSafe() {
    SynthesisResult result = Synthesis.of(cart(0, 1.6, 1)).run();
    assertThat(values(result.table())).containsOnly(Double.NEGATIVE_INFINITY);
    // The brake matches 62.5 % of the push.
    assertThat(String.join(" ", result.warnings()))
        .containsPattern("no state can .* About 6[0-2] %");
  }

  /** The grid ends at v = 2, and the harm starts only at 3. The push gets there whatever a does. */
  @Test
  void aSpeedThatMustLeaveItsAxisIsNotSafe() {
    Problem problem =
        Problem.load(
            CART,
            Map.of(
                "states.v", "{min: 0, max: 2, points: 11}",
                "states.x.points", "17",
                "disturbances.push", "{min: -0.3, max: 1.2}",
                "dynamics.x", "1 + drift - 5*max(0, v - 3)"));
    assertThat(Synthesis.of(problem).run().warnings()).anyMatch(w -> w.startsWith("no state can"));
  }

  @Test
  void onlyARobustTableNeedsTheSecondFormat(@TempDir Path folder) throws IOException {
    BarrierTable robust = SOLVED.table();
    robust.save(folder.resolve("cart.npz"));
    var loaded = GridTable.dataOf(BarrierTable.load(folder.resolve("cart.npz")));
    assertThat(loaded.formatVersion()).isEqualTo(2);
    assertThat(loaded.plant()).isEqualTo(GridTable.dataOf(robust).plant());
    assertThat(loaded.statusNames()).endsWith("imported", "uncertified", "robust");
    var plain = GridTable.dataOf(Fixtures.discTable());
    assertThat(plain.formatVersion()).isEqualTo(1);
    assertThat(plain.statusNames()).hasSize(9).endsWith("uncertified");
  }

  @Test
  void whatRestsOnWitnessesRefuses() {
    Problem problem = Problem.load(CART);
    assertThatThrownBy(() -> Synthesis.of(problem).solve(1, 0))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("cart.yaml", "solve rests on one sequence of inputs");
  }

  @Test
  void aProblemKeepsItsDisturbancesAsText() {
    Problem problem = Problem.load(CART).toBuilder().build();
    assertThat(Problem.parse(problem.text()).model()).isEqualTo(problem.model());
    assertThat(problem.withoutDisturbances().text()).doesNotContain("push");
    assertThatThrownBy(() -> Problem.load(CART, Map.of("constraint", "x + push")))
        .hasMessageContaining("it depends on push");
    assertThatThrownBy(() -> cart(-1, 0, 1)).hasMessageContainingAll("drift", "swap them");
  }
}
