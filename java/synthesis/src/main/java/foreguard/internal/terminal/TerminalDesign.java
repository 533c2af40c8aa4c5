package foreguard.internal.terminal;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.Digits;
import foreguard.internal.domain.Domain;
import foreguard.internal.domain.RandomSearch;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.SettingException;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Derives F from a fallback. F is a {@link Funnel} round the fallback's steady motion, less the
 * states at which a {@linkplain Clearances clearance} is below delta plus the most that its part of
 * h can still fall. So from every state of F, the fallback keeps h >= delta for ever.
 */
public final class TerminalDesign {
  private static final int DRAWS = 1000;

  /** Delta leaves out this share of the steady states that are allowed. */
  private static final double LEFT_OUT = 0.1;

  /** It is at most this share of the greatest clearance, and is cut so often if F is empty. */
  private static final double OF_THE_BEST = 0.4;

  private static final int CUTS = 3;

  private static final double WIDEST = 0.1;
  private static final double NARROWEST = 1e-5;
  private static final double NARROWING = 0.6;

  /** Factors on the falls that were found: that within a steady motion, and that on the way. */
  private static final double STEADY_SAFETY = 1.1;

  private static final double TRANSIENT_SAFETY = 1.5;

  /**
   * A terminal set.
   *
   * @param law the fallback under which it is safe
   * @param motion what the machine then does, in a few words
   * @param reachTime a search for a time in which the slowest state can reach it
   */
  public record Result(
      List<Inequality> relations,
      double delta,
      List<Node> law,
      String motion,
      DoubleSupplier reachTime) {}

  private final Machine machine;
  private final OptionalDouble given;
  private final double leastDelta;

  /** A value of h that is clearly above 0, and that most allowed states exceed. */
  private final double level;

  private final Set<String> failures = new LinkedHashSet<>();

  private TerminalDesign(
      Machine machine, OptionalDouble given, double leastDelta, double mostDelta) {
    this.machine = machine;
    this.given = given;
    this.leastDelta = leastDelta;
    level =
        2
            * given.orElseGet(
                () ->
                    Math.min(
                        mostDelta / 2,
                        quantile(machine.box, machine.compile(machine.parts)::least, LEFT_OUT)));
  }

  /**
   * Returns the set of the first fallback that has one, or refuses the problem.
   *
   * @param paces the times in which a fallback may settle, with its steps, to be tried in turn
   * @param leastDelta what delta should be at least, where it is not given and h allows that
   * @param mostDelta what it should be at most otherwise
   */
  public static Result of(
      Machine machine,
      List<Horizon> paces,
      OptionalDouble delta,
      double leastDelta,
      double mostDelta) {
    var design = new TerminalDesign(machine, delta, leastDelta, mostDelta);
    // A disturbance can carry the machine anywhere, so the best refuge is one in every place.
    boolean disturbed = machine.problem.model().isDisturbed();
    Optional<Result> everywhere =
        disturbed
            ? design.search(paces.subList(0, 1), design::isClearEverywhere)
            : Optional.empty();
    return everywhere.or(() -> design.search(paces, motion -> true)).orElseThrow(design::refusal);
  }

  private Optional<Result> search(List<Horizon> paces, Predicate<Motion> wanted) {
    double ample = 0.8 * quantile(machine.box, machine.compile(machine.parts)::least, 0.5);
    List<List<Supplier<Optional<Motion>>>> byPace =
        Stream.of(Math.max(level, ample), level / 8, 0.0)
            .flatMap(least -> paces.stream().map(pace -> Fallbacks.of(machine, pace, least)))
            .toList();
    for (int kind = 0; kind < byPace.get(0).size(); kind++) {
      for (List<Supplier<Optional<Motion>>> fallbacks : byPace) {
        Optional<Result> found = fallbacks.get(kind).get().filter(wanted).flatMap(this::around);
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  private boolean isClearEverywhere(Motion motion) {
    return leastAnywhere(new Funnel(motion)) > level / 2;
  }

  private double leastAnywhere(Funnel funnel) {
    TapeFunction parts = machine.compile(machine.parts);
    ToDoubleFunction<double[]> h = point -> parts.least(funnel.state(point, 0));
    return h.applyAsDouble(lowest(machine.box, h));
  }

  /** Returns a quantile of the values above 0 in a box, or 0. */
  private static double quantile(Domain box, ToDoubleFunction<double[]> h, double share) {
    var random = new SplittableRandom(1);
    double[] values =
        Stream.generate(() -> box.sample(random))
            .limit(DRAWS)
            .mapToDouble(h)
            .filter(value -> value > 0 && Double.isFinite(value))
            .sorted()
            .toArray();
    return values.length == 0 ? 0 : values[(int) (share * values.length)];
  }

  private Optional<Result> around(Motion motion) {
    var funnel = new Funnel(motion);
    var plain = new Clearances(motion, funnel, 1);
    TapeFunction parts = machine.compile(machine.parts);
    TapeFunction kept = machine.compile(plain.kept.subList(0, machine.parts.size()));
    ToDoubleFunction<double[]> danger = point -> -kept.least(funnel.state(point, 0));
    double[] best = funnel.state(lowest(plain.points, danger), 0);
    double most = kept.least(best);
    if (!(most > given.orElse(0) + 1e-6 * level)) {
      double[] values = kept.apply(best);
      int part = IntStream.range(0, values.length).filter(i -> !(values[i] > most)).min().orElse(0);
      return fail(
          motion,
          sentence(
              "but then %s is at most %s, and must be above %s",
              Printer.describe(machine.parts.get(part)),
              Math.abs(most) < 1e-9 ? 0.0 : most,
              given.isPresent() ? "delta" : "0; loosen that part of the constraint a little"));
    }
    double usual = quantile(machine.box, point -> parts.least(funnel.state(point, 0)), LEFT_OUT);
    double delta = Math.min(usual > 0 ? usual : most, level > 0 ? level : most);
    if (machine.problem.model().isDisturbed() && isClearEverywhere(motion)) {
      delta = Math.min(delta, OF_THE_BEST * leastAnywhere(funnel));
    }
    delta = Math.min(Math.max(delta, leastDelta), OF_THE_BEST * most);
    for (int cut = 0; cut <= (given.isPresent() ? 0 : CUTS); cut++, delta /= 3) {
      Optional<Result> found = at(motion, funnel, given.orElse(Digits.down(delta)));
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static double[] lowest(Domain box, ToDoubleFunction<double[]> cost) {
    var random = new SplittableRandom(1);
    double[] start =
        Stream.generate(() -> box.sample(random))
            .limit(DRAWS)
            .min(Comparator.comparingDouble(cost))
            .orElseThrow();
    return RandomSearch.of(box, start, cost, DRAWS, random);
  }

  private Optional<Result> at(Motion motion, Funnel funnel, double delta) {
    var clearances = new Clearances(motion, funnel, delta);
    var search = new FallSearch(clearances, delta);
    double[] unlimited = new double[clearances.parts.size()];
    Arrays.fill(unlimited, Double.POSITIVE_INFINITY);
    Optional<double[]> steady = search.falls(0, unlimited);
    if (steady.isEmpty()) {
      return fail(motion, "but not from every place");
    }
    double[] limits = DoubleStream.of(steady.get()).map(fall -> 1.2 * fall + delta / 2).toArray();
    for (double radius = WIDEST; radius > NARROWEST; radius *= NARROWING) {
      Optional<double[]> falls = search.falls(radius, limits);
      if (falls.isPresent()) {
        List<Inequality> relations = clearances.relations(levels(delta, steady.get(), falls.get()));
        TapeFunction slacks = machine.compile(Inequality.slacks(relations));
        double[] best = lowest(clearances.points, point -> -slacks.least(funnel.state(point, 0)));
        if (!(slacks.least(funnel.state(best, 0)) > 0)) {
          return fail(motion, "but has no room to do so while it keeps h above 0");
        }
        funnel.relation(radius).ifPresent(relations::add);
        List<Inequality> set = SymmetricSet.of(machine, relations);
        return Optional.of(
            new Result(
                set,
                delta,
                motion.loop.law,
                motion.describe(),
                () -> Manoeuvres.longest(motion, set)));
      }
    }
    return fail(motion, "but strays from that, or loses h, after the least push");
  }

  /** Parts that fall about as far get one level, so that mirrored parts stay alike. */
  private static double[] levels(double delta, double[] steady, double[] falls) {
    double[] margins = new double[falls.length];
    Arrays.setAll(
        margins,
        i -> STEADY_SAFETY * steady[i] + TRANSIENT_SAFETY * Math.max(0, falls[i] - steady[i]));
    return DoubleStream.of(margins)
        .map(own -> DoubleStream.of(margins).filter(m -> m <= 1.2 * own + delta).max().orElse(own))
        .map(margin -> margin < 1e-9 * delta ? delta : Digits.up(delta + margin))
        .toArray();
  }

  private Optional<Result> fail(Motion motion, String why) {
    failures.add("The machine %s, %s.".formatted(motion.describe(), why));
    return Optional.empty();
  }

  private SettingException refusal() {
    boolean declared = machine.problem.fallback().isPresent();
    String tried =
        declared
            ? "none can be derived from the declared fallback. "
            : "none can be derived, since no fallback was found that keeps the constraint for ever."
                + " Tried: regulators about rest, the tightest circle and a straight course, and"
                + " constant inputs. ";
    String found =
        failures.isEmpty()
            ? "The machine settles in no motion that is within the states' ranges and has h above 0."
            : failures.stream().limit(3).collect(Collectors.joining(" "));
    for (int i = 0; i < machine.size(); i++) {
      if (machine.dynamics.dependsOn(i)
          && machine.isAngle(i)
          && machine.width(i) > 6
          && !machine.box.range(i).periodic()) {
        found +=
            " It can circle only if %s has periodic: true.".formatted(machine.box.range(i).name());
      }
    }
    String example =
        machine.model.inputNames().stream()
            .map(name -> name + ": FORMULA")
            .collect(Collectors.joining(", ", "{", "}"));
    return new SettingException(
        "terminal",
        tried
            + found
            + (" Check the ranges, the input bounds and the constraint. Or declare what the machine"
                    + " does when in doubt, in the states, as fallback: %s. Or give terminal.set, or terminal: none for a filter without the solver")
                .formatted(example));
  }
}
