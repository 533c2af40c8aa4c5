package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.execution.Cluster;
import foreguard.internal.cache.TableCache;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.table.GridTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MapsTest {
  /** It must brake before a wall at x = 10, with a force that a lookup makes weaker at speed. */
  private static final String CART =
      """
      maps: {room: maps/room.yaml}
      lookups:
        grip: {x: [0, 1, 2], y: [1, 1, 0.5]}
      states:
        x: {min: 6, max: 9, points: 4}
        v: {min: 0, max: 2, points: 3}
      inputs:
        a: {min: -1, max: 1}
      dynamics: {x: v, v: a*grip(v)}
      constraint: room(x, 10)
      terminal: {set: [v <= 0]}
      horizon: 3
      steps: 30
      gamma: 0
      """;

  @TempDir Path folder;

  private Path cart(String name, int width) throws IOException {
    Path maps = Files.createDirectories(folder.resolve(name).resolve("maps"));
    Files.writeString(
        maps.resolve("room.pgm"), "P2 " + width + " 200 1" + " 1".repeat(200 * width));
    Files.writeString(
        maps.resolve("room.yaml"),
        "{image: room.pgm, resolution: 0.1, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65,"
            + " free_thresh: 0.2}");
    return Files.writeString(maps.resolveSibling("cart.yaml"), CART);
  }

  @Test
  void aTableHasTheBrakingDistanceAndOutlivesItsMapFile() throws IOException {
    Problem problem = Problem.load(cart("a", 100));
    Files.delete(folder.resolve("a/maps/room.pgm"));
    Synthesis.of(problem).threads(1).runAndSave(folder.resolve("cart.npz"));
    BarrierTable table = BarrierTable.load(folder.resolve("cart.npz"));
    // The integral of v / grip(v) from 0 to 2.
    double braking = 0.5 + 6 * Math.log(2) - 2;
    assertThat(table.value(6, 2)).isCloseTo(4 - braking, within(0.01));
    assertThat(table.value(8, 1)).isCloseTo(1.5, within(0.01));
    assertThat(table.constraint(8.5, 0)).isCloseTo(1.5, within(1e-6));
    assertThat(GridTable.dataOf(table).formatVersion()).isEqualTo(2);
    assertThat(Problem.parse(table.problem()).maps()).isEqualTo(problem.maps()).hasSize(1);
    assertThat(Problem.parse(table.problem()).model().rates()).isEqualTo(problem.model().rates());
  }

  @Test
  void theCacheSeesContentAndNotPaths() throws IOException {
    var cache = new TableCache(folder.resolve("cache"), warning -> {});
    Map<String, String> tiny = Map.of("states.x.points", "1", "states.v.points", "1");
    Problem first = Problem.load(cart("a", 100), tiny);
    Problem moved = Problem.load(cart("b", 100), tiny);
    Problem edited = Problem.load(cart("a", 90), tiny);
    assertThat(Stream.of(first, moved, edited).map(p -> cache.tableOf(p, s -> s).value(6, 0)))
        .usingComparatorForType((a, b) -> Math.abs(a - b) < 0.01 ? 0 : 1, Double.class)
        .containsExactly(4.0, 4.0, 3.0);
    assertThat(folder.resolve("cache").toFile().list((dir, name) -> name.endsWith(".npz")))
        .hasSize(2);
  }

  @Test
  void aClusterNeedsNoFileAndItsCheckpointFitsOnlyTheSameCells() throws IOException {
    Path output = folder.resolve("cart.npz");
    Problem first = Problem.load(cart("a", 100));
    Files.delete(folder.resolve("a/maps/room.pgm"));
    Cluster interrupted =
        (tasks, results, stop) -> {
          results.accept(tasks.get(0).call(stop));
          throw new CancellationException();
        };
    assertThatThrownBy(() -> Synthesis.of(first).on(interrupted).runAndSave(output))
        .isInstanceOf(CancellationException.class);
    Problem edited = Problem.load(cart("a", 90));
    assertThatThrownBy(() -> Synthesis.of(edited).runAndSave(output))
        .hasMessageContaining("different problem");
    BarrierTable table = Synthesis.of(Problem.load(cart("b", 100))).runAndSave(output).table();
    assertThat(table.value(6, 0)).isCloseTo(4, within(0.01));
  }

  private static Problem.Builder standingOn(OccupancyMap map, OccupancyMap other) {
    Model.Builder model = Model.builder();
    Expr x = model.state("x", Axis.of(-6, 6, 2));
    Expr y = model.state("y", Axis.of(-6, 6, 2));
    Expr u = model.input("u", -1, 1);
    model.rate(x, Lookup.of("still", new double[] {0, 1}, new double[] {0, 0}).at(u));
    model.rate(y, Expr.of(0));
    return Problem.of(model.build())
        .constraint(map.distance(x, y))
        .terminalSet(other.distance(x, y).atLeast(-100))
        .horizon(1, 1)
        .gamma(0);
  }

  private static OccupancyMap randomMap(Random random, double share) {
    byte[] cells = new byte[37 * 23];
    for (int at = 0; at < cells.length; at++) {
      cells[at] = (byte) (random.nextDouble() < share ? 100 : 0);
    }
    return OccupancyMap.of("m", cells, 37, 0.25, -3, -4, 0.4);
  }

  @Test
  void theSolverAndTheTextHaveTheDistanceOfJava() {
    var random = new Random(1);
    for (double share : new double[] {0.02, 0.9}) {
      OccupancyMap map = randomMap(random, share);
      Problem problem = Problem.parse(standingOn(map, map).build().text());
      assertThat(problem.maps()).containsExactly(map);
      List<double[]> points =
          Stream.generate(() -> random.doubles(2, -6, 6).toArray()).limit(100).toList();
      List<Witness> witnesses = Synthesis.of(problem).threads(1).solve(points);
      for (int i = 0; i < points.size(); i++) {
        assertThat(witnesses.get(i).value())
            .isCloseTo(map.distance(points.get(i)[0], points.get(i)[1]), within(1e-12));
      }
    }
  }

  @Test
  void theGradientPointsAwayFromALegOnATurnedMap() {
    byte[] cells = new byte[200 * 200];
    cells[100 * 200 + 100] = 100;
    OccupancyMap map = OccupancyMap.of("m", cells, 200, 0.05, 0, 0, 0.6);
    double legX = 5.025 * (Math.cos(0.6) - Math.sin(0.6));
    double legY = 5.025 * (Math.sin(0.6) + Math.cos(0.6));
    Witness witness = Synthesis.of(standingOn(map, map).build()).solve(legX + 0.6, legY - 0.8);
    assertThat(witness.gradient()).containsExactly(new double[] {0.6, -0.8}, within(0.03));
  }

  /** A floor of 12 x 3 m, with a wall one cell thick across it. */
  private static OccupancyMap floor(String name, int wallColumn) {
    byte[] cells = new byte[240 * 60];
    for (int row = 0; row < 60; row++) {
      cells[240 * row + wallColumn] = 100;
    }
    return OccupancyMap.of(name, cells, 240, 0.05, 0, 0, 0);
  }

  @Test
  void anOnlineFilterStopsAtANewWallAndGoesOnOnceItIsGone() {
    Model.Builder model = Model.builder();
    Expr x = model.state("x", 0, 12);
    Expr v = model.state("v", -2, 2);
    model.rate(x, v);
    model.rate(v, model.input("a", -1, 1));
    Expr gap = floor("room", 200).distance(x, Expr.of(1.5)).minus(0.3);
    Problem problem =
        Problem.of(model.build())
            .constraint(gap)
            .terminalSet(gap.atLeast(0.1), v.atLeast(-0.01), v.atMost(0.01))
            .reach(Reach.END)
            .horizon(3, 15)
            .gamma(0.02)
            .build();
    try (OnlineFilter filter = OnlineFilter.builder(problem).period(0.05).build()) {
      double[] state = {1, 0};
      assertThat(drive(filter, state, 0, 2)).isLessThan(3);
      filter.set(floor("room", 80));
      assertThat(drive(filter, state, 2, 10)).isBetween(3.3, 3.7);
      filter.set(floor("room", 160));
      assertThat(drive(filter, state, 10, 20)).isBetween(7.3, 7.7);
      filter.set(floor("room", (int) (state[0] / 0.05) + 2));
      assertThat(filter.step(20, state, new double[1], new double[1]).isSafe()).isFalse();
      assertThatThrownBy(() -> filter.set(floor("hall", 0))).hasMessageContaining("[room]");
    }
  }

  /** Asks for 1 m/s, and returns the largest x on the way. */
  private static double drive(OnlineFilter filter, double[] state, int from, int to) {
    double farthest = state[0];
    double[] input = new double[1];
    for (int step = 20 * from; step < 20 * to; step++) {
      FilterStatus status = filter.step(step * 0.05, state, new double[] {2 - 2 * state[1]}, input);
      assertThat(status.isSafe()).as("%s at step %s", status, step).isTrue();
      state[0] += 0.05 * (state[1] + 0.025 * input[0]);
      state[1] += 0.05 * input[0];
      farthest = Math.max(farthest, state[0]);
    }
    return farthest;
  }

  @Test
  void refusesTwoMapsOfOneName() {
    var random = new Random(1);
    assertThatThrownBy(standingOn(randomMap(random, 0.1), randomMap(random, 0.1))::build)
        .hasMessageContaining("two different maps");
  }

  @Test
  void explainsMistakesInAFile() throws IOException {
    Path file = cart("a", 3);
    Map.of(
            "constraint=room(x)", "give it 2",
            "constraint=rom(x, 0)", "did you mean 'room'",
            "constraint=room", "write room(...)",
            "maps.room=maps/room.pgm", "name the map's YAML file",
            "maps.sin=maps/room.yaml", "built-in",
            "maps.grip=maps/room.yaml", "already a map or a lookup",
            "lookups.grip.x=[0, 2, 1]", "sort the points",
            "lookups.grip.y=[0, 2]", "one y for each x")
        .forEach(
            (setting, words) -> {
              String[] parts = setting.split("=", -1);
              assertThatThrownBy(() -> Problem.load(file, Map.of(parts[0], parts[1])))
                  .hasMessageContaining(words);
            });
    String text = Problem.load(file).text();
    assertThatThrownBy(() -> Problem.parse(text.replace("width: 3", "width: 4")))
        .hasMessageContaining("do not fill the map");
  }
}
