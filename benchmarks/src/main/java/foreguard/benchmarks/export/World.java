package foreguard.benchmarks.export;

import foreguard.Problem;
import foreguard.benchmarks.export.Command.Kind;
import foreguard.internal.loop.Signal;
import foreguard.internal.loop.Track;
import foreguard.internal.loop.TruePlant;
import foreguard.internal.verify.Subject;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;

/**
 * A filter's settings and its obstacles, for any table.
 *
 * @param wave the height and the period of the first obstacle's shift, if that varies
 */
record World(BarrierTable table, Subject subject, Command setup, List<Double> wave) {
  /** Returns the world of {@code verify}: one obstacle at rest, and default settings. */
  static World plain(BarrierTable table, Problem problem, double period) {
    return new World(table, Subject.of(problem), new Command(Kind.INIT, period), List.of());
  }

  /** Returns obstacles that move, turn and grow where the table lets them, and a delayed plant. */
  static World busy(BarrierTable table, Problem problem, double period) {
    Subject plain = Subject.of(problem);
    TruePlant exact = plain.plant();
    double delay = table.isRobust() ? 0 : 2 * period;
    var plant =
        new TruePlant(
            exact.dynamics(), exact.modelStep(), delay, exact.noise(), 0, exact.weather());
    List<Double> wave = List.of(0.02 * GridTable.dataOf(table).height(), 2 * problem.horizon());
    var random = new Random(1);
    List<Track> tracks = new ArrayList<>();
    Signal growing = new Signal(t -> Command.wave(wave.get(0), wave.get(1), t), t -> 0, false);
    tracks.add(track(table, plain, 0, growing, random));
    for (int i = 0; i < 2; i++) {
      tracks.add(track(table, plain, 1, Signal.constant(i * wave.get(0)), random));
    }
    var subject =
        new Subject(
            plain.name(),
            problem,
            tracks,
            plant,
            plain.filter(),
            Map.of(),
            Optional.empty(),
            Optional.empty());
    return new World(table, subject, settings(table, period, delay, 0, true), wave);
  }

  /** Returns settings that all differ from the defaults, with a norm that couples the inputs. */
  static Command settings(
      BarrierTable table, double period, double delay, int substeps, boolean plans) {
    SafetyFilter usual = SafetyFilter.builder(table).build();
    int inputs = table.inputNames().size();
    double[] norm = new double[inputs * inputs];
    for (int i = 0; i < norm.length; i++) {
      norm[i] = i / inputs == i % inputs ? 1 + i % inputs : 0.1;
    }
    double[] scalars = {
      period,
      1.5 * usual.slope(),
      1.5 * usual.margin(),
      1.25 * usual.lookahead(),
      delay,
      substeps,
      plans ? 1 : 0
    };
    return Command.joining(Kind.CONFIGURE, scalars, norm);
  }

  /**
   * Moves an obstacle along the states that h uses and f does not, by a share of the table's box.
   */
  private static Track track(
      BarrierTable table, Subject plain, double share, Signal shift, Random random) {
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
    return new Signal(t -> start + rate * t, t -> rate, rate == 0);
  }

  /** Makes the filter, and adds the obstacles. */
  void build(Machine machine, Command settings) {
    machine.send(settings);
    for (int i = 0; i < subject.obstacles().size(); i++) {
      add(machine, i);
    }
  }

  void add(Machine machine, int obstacle) {
    Signal shift = subject.obstacles().get(obstacle).shift();
    machine.send(new Command(Kind.ADD));
    machine.send(
        shift.isConstant()
            ? new Command(Kind.SHIFT, obstacle, shift.at(0))
            : new Command(Kind.VARY_SHIFT, obstacle, wave.get(0), wave.get(1)));
  }

  /** Tells the filter where the obstacles are. */
  void place(Machine machine, double time) {
    for (int i = 0; i < subject.obstacles().size(); i++) {
      int obstacle = i;
      Track track = subject.obstacles().get(i);
      track
          .at()
          .forEach(
              (name, at) -> {
                int axis = table.grid().names().indexOf(name);
                machine.send(
                    new Command(
                        Kind.PLACE, obstacle, axis, at.at(time), at.rate().applyAsDouble(time)));
              });
      track
          .turn()
          .ifPresent(
              turn ->
                  machine.send(
                      new Command(
                          Kind.TURN, obstacle, turn.at(time), turn.rate().applyAsDouble(time))));
    }
  }
}
