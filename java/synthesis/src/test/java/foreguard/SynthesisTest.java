package foreguard;

import static foreguard.GridProblems.bits;
import static foreguard.GridProblems.car;
import static foreguard.GridProblems.disc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.execution.Estimate;
import foreguard.execution.Progress;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class SynthesisTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "states.x.min=-4",
        "states.x.points=22",
        "states.x.min=-1.3",
        "states.x={min: -1, max: 7, points: 41}",
        "states.y.points=1"
      })
  void fillsEveryNodeWithTheClosedFormOnAnyGrid(String override) {
    BarrierTable table = Synthesis.of(disc(override)).run().table();
    for (long node = 0; node < table.grid().size(); node++) {
      double[] p = table.grid().state(node);
      double exact = Math.hypot(p[0], p[1]) - 2;
      assertThat(table.nodeValue(node)).isBetween(exact - 0.01, exact + 1e-12);
    }
  }

  @Test
  void theTableIsTheSameOnAnyNumberOfThreadsAndBesideAnotherRun() {
    Synthesis synthesis = Synthesis.of(car());
    long[] alone = bits(synthesis.threads(1).run().table());
    var other = CompletableFuture.supplyAsync(() -> synthesis.threads(2).run());
    assertThat(bits(synthesis.threads(5).run().table())).isEqualTo(alone);
    assertThat(bits(other.join().table())).isEqualTo(alone);
  }

  @Test
  void imagesEqualTheirSourcesAndAgreeWithSolvesOfTheirOwn() {
    BarrierTable with = Synthesis.of(car()).run().table();
    BarrierTable without = Synthesis.of(car()).symmetry(false).run().table();
    int differing = 0;
    for (long node = 0; node < with.grid().size(); node++) {
      double[] s = with.grid().state(node);
      assertThat(with.value(s[0], -s[1], -s[2])).isCloseTo(with.nodeValue(node), within(1e-6));
      assertThat(with.value(-s[1], s[0], s[2] + Math.PI / 2))
          .isCloseTo(with.nodeValue(node), within(1e-6));
      differing += Math.abs(with.nodeValue(node) - without.nodeValue(node)) <= 0.01 ? 0 : 1;
    }
    // The two searches are local, and may end on different branches here and there.
    assertThat(differing).isLessThan(2197 / 100);
  }

  @Test
  void bothEndsOfAPeriodicAxisWithAJumpHoldTheLowerValue() {
    Problem problem =
        disc("symmetries=null", "states.x={min: 1, max: 4, points: 4, periodic: true}");
    SynthesisResult result = Synthesis.of(problem).run();
    Grid grid = result.table().grid();
    assertThat(result.table().nodeValue(grid.index(3, 20))).isCloseTo(-1, within(0.01));
    assertThat(result.table().nodeValue(grid.index(0, 20))).isCloseTo(-1, within(0.01));
  }

  @Test
  void theTableCarriesThePlant() {
    BarrierTable table = Synthesis.of(disc()).run().table();
    assertThat(table.inputNames()).containsExactly("vx", "vy");
    assertThat(table.gamma()).isEqualTo(0.2);
    assertThat(table.constraint(3, 4)).isEqualTo(3);
    assertThat(table.problem()).isEqualTo(GridProblems.DISC);
  }

  @Test
  void progressRunsFromNothingToEverythingOnTheCallingThread() {
    Thread caller = Thread.currentThread();
    List<Progress> heard = new ArrayList<>();
    SynthesisResult result =
        Synthesis.of(car())
            .progress(
                progress -> {
                  assertThat(Thread.currentThread()).isSameAs(caller);
                  heard.add(progress);
                })
            .run();
    assertThat(heard.stream().map(Progress::done))
        .isSorted()
        .startsWith(0L)
        .endsWith(2197L)
        .hasSizeGreaterThan(2);
    assertThat(heard.get(0).remaining()).isEmpty();
    assertThat(heard.get(1).remaining().orElseThrow()).isPositive();
    assertThat(Arrays.stream(NodeStatus.values()).mapToLong(result::count).sum()).isEqualTo(2197);
  }

  @Test
  void anInterruptStopsALongRun() {
    Synthesis hours =
        Synthesis.of(car("states.x.points=501", "states.y.points=501", "tolerance=0"))
            .progress(
                progress -> {
                  if (progress.done() > 0) {
                    Thread.currentThread().interrupt();
                  }
                });
    assertThatThrownBy(hours::run).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aThousandRunsInARowAgreeAndLeaveNoMemoryBehind() throws IOException {
    Synthesis synthesis =
        Synthesis.of(disc("states.x.points=2", "states.y.points=2", "symmetries=null"));
    long[] first = bits(synthesis.run().table());
    long halfway = 0;
    for (int run = 0; run < 1000; run++) {
      assertThat(bits(synthesis.run().table())).isEqualTo(first);
      halfway = run == 500 ? residentBeyondHeap() : halfway;
    }
    assertThat(residentBeyondHeap() - halfway).isLessThan(64L << 20);
  }

  /** Returns the resident memory of the threads' stacks and the C heap, with other small parts. */
  private static long residentBeyondHeap() throws IOException {
    long resident = 0;
    boolean inJavaHeap = false;
    for (String line : Files.readAllLines(Path.of("/proc/self/smaps"))) {
      if (line.matches("[0-9a-f]+-.*")) {
        // With compressed pointers, the heap alone lies in the lowest 64 GB.
        inJavaHeap = line.indexOf('-') <= 9;
      } else if (!inJavaHeap && line.startsWith("Anonymous:")) {
        resident += 1024 * Long.parseLong(line.replaceAll("\\D", ""));
      }
    }
    return resident;
  }

  @Test
  void unreachableNodesSuggestALongerHorizon() {
    List<String> heard = new ArrayList<>();
    SynthesisResult result =
        Synthesis.of(disc("horizon=0.5", "states.x.points=9", "states.y.points=9"))
            .onWarning(heard::add)
            .run();
    assertThat(result.count(NodeStatus.UNREACHABLE)).isPositive();
    assertThat(result.table().nodeValue(40)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(result.table().nodeValue(0)).isFinite();
    assertThat(result.warnings()).isEqualTo(heard).anyMatch(w -> w.contains("longer horizon"));
  }

  @Test
  void invalidNodesNameTheExpressionAndAState() {
    Problem problem =
        disc(
            "symmetries=null",
            "constraint=sqrt(x + 3.5)",
            "states.x.points=9",
            "states.y.points=3");
    SynthesisResult result = Synthesis.of(problem).run();
    assertThat(result.count(NodeStatus.INVALID)).isEqualTo(3);
    assertThat(result.warnings()).anyMatch(w -> w.contains("sqrt") && w.contains("x=-4"));
  }

  @Test
  void witnessesComeInOrderAndFollowTheDynamics() {
    List<double[]> states = List.of(new double[] {3, 4}, new double[] {0, -1}, new double[] {9, 0});
    List<Witness> witnesses = Synthesis.of(disc()).solve(states);
    assertThat(witnesses.stream().mapToDouble(Witness::value).toArray())
        .containsExactly(new double[] {3, -1, 7}, within(0.01));
    Witness witness = witnesses.get(1);
    assertThat(witness.times()).hasSize(9).startsWith(0, 0.5).endsWith(4);
    assertThat(witness.states()[0]).containsExactly(0, -1);
    for (int k = 0; k < 8; k++) {
      assertThat(witness.states()[k + 1][1] - witness.states()[k][1])
          .isCloseTo(0.5 * witness.inputs()[k][1], within(1e-9));
    }
  }

  @Test
  void aStateWithNoWitnessHasAStatusAndNoTrajectory() {
    Witness none = Synthesis.of(disc("horizon=0.5")).solve(0.1, 0);
    assertThat(none.exists()).isFalse();
    assertThat(none.value()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(none.times()).isEmpty();
  }

  @Test
  void refusesMisuse() {
    Synthesis synthesis = Synthesis.of(disc());
    assertThatThrownBy(() -> synthesis.threads(0)).isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> synthesis.solve(1.0)).hasMessageContaining("each of x, y");
    assertThatThrownBy(() -> synthesis.solve(1, Double.NaN)).hasMessageContaining("finite");
  }

  @Test
  void anEstimateGivesTheSizesThatARunProduces(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("disc.checkpoint");
    Synthesis synthesis =
        Synthesis.of(disc("states.x.points=201", "states.y.points=201")).checkpoint(file);
    Estimate estimate = synthesis.estimate();
    assertThat(folder).isEmptyDirectory();
    synthesis.run().table().save(folder.resolve("disc.npz"));
    assertThat(estimate.seconds()).isPositive();
    assertThat((double) estimate.fileBytes() / Files.size(folder.resolve("disc.npz")))
        .isCloseTo(1, within(0.05));
    assertThat((double) estimate.checkpointBytes() / Files.size(file)).isCloseTo(1, within(0.1));
  }

  @Test
  void anEstimateOnlySamplesAGridTooLargeForMemory() {
    Estimate estimate =
        Synthesis.of(disc("states.x.points=44001", "states.y.points=44001")).estimate();
    assertThat(estimate.memoryBytes()).isGreaterThan(9 * estimate.nodes());
    assertThat(estimate.sampledNodes()).isPositive().isLessThan(estimate.nodes());
  }
}
