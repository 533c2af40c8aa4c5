package foreguard.benchmarks.export;

import foreguard.Problem;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Noise;
import foreguard.internal.loop.Signal;
import foreguard.internal.loop.Track;
import foreguard.internal.loop.TruePlant;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterBuilder.Settings;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;

/** A filter's settings and its obstacles, for any table. */
record World(BarrierTable table, LoopSpec subject, Settings settings, int substeps, boolean plans) {
  /** Returns the world of {@code verify}: one obstacle at rest, and default settings. */
  static World plain(BarrierTable table, Problem problem, double period) {
    return usual(table, LoopSpec.of(problem), period, true);
  }

  /**
   * The same with a plant that nobody declared: its constants are larger, and it is late and noisy.
   */
  static World wrong(BarrierTable table, Problem problem, double period, boolean watch) {
    LoopSpec exact = LoopSpec.of(problem);
    Map<String, String> set = new TreeMap<>();
    problem.constants().forEach((name, x) -> set.put("constants." + name, "" + 1.3 * x));
    TruePlant plant = exact.plantWith(set);
    List<Double> bounds =
        GridTable.dataOf(table).extent().axes().stream()
            .map(axis -> 1e-3 * (axis.max() - axis.min()))
            .toList();
    var noise = new Noise(bounds, Noise.Kind.WHITE);
    plant = plant.with(plant.delay().between(3 * period, 3 * period), noise, 0);
    return usual(table, exact.on(plant), period, watch);
  }

  private static World usual(BarrierTable table, LoopSpec subject, double period, boolean watch) {
    Optional<Double> usual = Optional.empty();
    var settings =
        new Settings(
            Optional.of(period),
            usual,
            Optional.empty(),
            usual,
            usual,
            0,
            Optional.empty(),
            false,
            watch);
    return new World(table, subject, settings, 0, true);
  }

  /** Returns obstacles that move, turn and grow where the table lets them, and a delayed plant. */
  static World busy(BarrierTable table, Problem problem, double period) {
    LoopSpec plain = LoopSpec.of(problem);
    TruePlant exact = plain.plant();
    double delay = takesNoDelay(table) ? 0 : 2 * period;
    TruePlant plant = exact.with(exact.delay().between(delay, delay), exact.noise(), 0);
    double[] wave = wave(table, plain);
    var random = new Random(1);
    List<Track> tracks = new ArrayList<>();
    Signal growing =
        new Signal(
            t -> wave[0] * Math.abs(t / wave[1] - Math.floor(t / wave[1]) - 0.5),
            t -> 0,
            false,
            Optional.empty());
    tracks.add(track(table, plain, 0, growing, random));
    for (int i = 0; i < 2; i++) {
      tracks.add(track(table, plain, 1, Signal.constant(i * wave[0]), random));
    }
    var subject =
        new LoopSpec(
            plain.name(),
            problem,
            tracks,
            plant,
            plain.filter(),
            Map.of(),
            Optional.empty(),
            Optional.empty());
    return tuned(table, subject, period, delay, 0, true, false);
  }

  /** Returns settings that all differ from the defaults, with a norm that couples the inputs. */
  static World tuned(
      BarrierTable table,
      LoopSpec subject,
      double period,
      double delay,
      int substeps,
      boolean plans,
      boolean recover) {
    SafetyFilter usual = SafetyFilter.builder(table).build();
    double[][] norm = new double[table.inputNames().size()][table.inputNames().size()];
    for (int i = 0; i < norm.length; i++) {
      Arrays.fill(norm[i], 0.1);
      norm[i][i] = 1 + i;
    }
    var settings =
        new Settings(
            Optional.of(period),
            Optional.of(1.5 * usual.slope()),
            Optional.empty(),
            Optional.of(1.5 * usual.margin()),
            Optional.of(1.25 * usual.lookahead()),
            takesNoDelay(table) ? 0 : delay,
            Optional.of(norm),
            recover,
            true);
    return new World(table, subject, settings, substeps, plans);
  }

  private static boolean takesNoDelay(BarrierTable table) {
    return table.isRobust()
        || GridTable.dataOf(table)
            .plant()
            .flatMap(ModelTapes::uncertainty)
            .flatMap(Uncertainty::delay)
            .isPresent();
  }

  List<Track> tracks() {
    return subject.obstacles();
  }

  double period() {
    return settings.period().orElseThrow();
  }

  /** Returns the amplitude and the period of a shift that varies, which is a triangle wave. */
  double[] wave() {
    return wave(table, subject);
  }

  private static double[] wave(BarrierTable table, LoopSpec subject) {
    return new double[] {
      0.02 * GridTable.of(table).largestValue(), 2 * subject.problem().horizon()
    };
  }

  /**
   * Moves an obstacle along the states that h uses and f does not, by a share of the table's box.
   */
  private static Track track(
      BarrierTable table, LoopSpec plain, double share, Signal shift, Random random) {
    TableData data = GridTable.dataOf(table);
    Extent box = data.extent();
    double horizon = plain.problem().horizon();
    Map<String, Signal> at = new TreeMap<>(plain.obstacles().get(0).at());
    at.replaceAll(
        (name, zero) -> {
          var axis = box.axis(box.names().indexOf(name));
          double width = share * (axis.max() - axis.min());
          return steady(
              width * random.nextDouble(-0.3, 0.3),
              width * random.nextDouble(-0.02, 0.02) / horizon);
        });
    Optional<Signal> turn =
        data.geometry().pose().map(pose -> steady(random.nextDouble(-3, 3), share * 0.3 / horizon));
    return new Track(at, turn, shift);
  }

  private static Signal steady(double start, double rate) {
    return new Signal(t -> start + rate * t, t -> rate, rate == 0, Optional.empty());
  }
}
