package foreguard.internal.terminal;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.RandomSearch;
import foreguard.internal.domain.SampledSet;
import foreguard.internal.expr.Inequality;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Bounds the time to F from above, at the slowest of many states. A manoeuvre adds a few offsets in
 * turn to the fallback's input, and then leaves the machine to it. A state's search ends once it is
 * no slower than the slowest so far, so nearly all the work goes to the few that matter.
 */
final class Manoeuvres {
  private static final int PIECES = 3;
  private static final int CORNERS = 48;
  private static final int NEIGHBOURS = 32;
  private static final int DRAWS = 2000;
  private static final int ATTEMPTS = 3;
  private static final int GUESSES = 80;
  private static final int TRIALS = 150;
  private static final int REMEMBERED = 24;
  private static final int MUTATIONS = 400;
  private static final double MOST_SPANS = 4;

  /** No table has more states. The corners of a larger box are lost, and would only lengthen T. */
  private static final int MOST_STATES_WITH_CORNERS = 6;

  /** In tape instructions, of which a core does several hundred million in a second. */
  private static final double MOST_WORK = 2e8;

  private final FallbackLoop loop;
  private final Machine machine;
  private final double[] steadyInput;
  private final TapeFunction slacks;
  private final SplittableRandom random = new SplittableRandom(1);

  /**
   * For each piece: the root of its length, whether feedback is off, and its offsets' cube roots.
   */
  private final Domain manoeuvres;

  private final List<double[]> known = new ArrayList<>();
  private final double limit;
  private double longest;
  private double[] slowest;

  /** The best manoeuvre from the present state, and its time. */
  private double[] best = {};

  private double least;

  private Manoeuvres(Motion motion, List<Inequality> set) {
    loop = motion.loop;
    steadyInput = loop.input(motion.state);
    machine = loop.machine;
    slacks = machine.compile(Inequality.slacks(set));
    List<Domain.Range> ranges = new ArrayList<>();
    for (int piece = 0; piece < PIECES; piece++) {
      ranges.add(new Domain.Range("", 0, 1, false));
      ranges.add(new Domain.Range("", -1, 1, false));
      loop.law.forEach(input -> ranges.add(new Domain.Range("", -1.2, 1.2, false)));
    }
    manoeuvres = new Domain(ranges);
    known.add(new double[ranges.size()]);
    limit = MOST_SPANS * Math.max(loop.span, machine.slowest());
    slowest = machine.box.sample(random);
  }

  static double longest(Motion motion, List<Inequality> set) {
    return new Manoeuvres(motion, set).search();
  }

  private double search() {
    Domain box = machine.model.stateBox();
    TapeFunction parts = machine.compile(machine.parts);
    List<double[]> draws = Stream.generate(() -> box.sample(random)).limit(DRAWS).toList();
    double spent = machine.work() + MOST_WORK;
    if (machine.size() > MOST_STATES_WITH_CORNERS) {
      draws.stream()
          .filter(state -> parts.least(state) >= 0)
          .limit(CORNERS)
          .forEach(state -> visit(state, spent));
      return longest;
    }
    List<double[]> deepest =
        draws.stream().sorted(Comparator.comparingDouble(parts::least)).toList();
    for (int n = 0; n < CORNERS; n++) {
      visit(box.corner(random), spent);
      visit(n % 3 == 2 ? draws.get(n) : deepest.get(n), spent);
    }
    for (int n = 0; n < NEIGHBOURS; n++) {
      double[] state = box.near(slowest, 0.05, random);
      int axis = random.nextInt(state.length);
      state[axis] = n % 2 == 0 ? box.corner(random)[axis] : state[axis];
      visit(state, spent);
    }
    return longest;
  }

  private void visit(double[] state, double spent) {
    double time = Double.POSITIVE_INFINITY;
    for (int n = 0;
        n < ATTEMPTS && time > longest && (n == 0 ? machine.work() < spent : time <= limit);
        n++) {
      time = Math.min(time, attempt(state, n == 0 ? known : List.of()));
    }
    if (time <= limit && time > longest) {
      longest = time;
      slowest = state;
    }
  }

  private double attempt(double[] state, List<double[]> guesses) {
    least = Double.POSITIVE_INFINITY;
    guesses.forEach(manoeuvre -> offer(state, manoeuvre));
    for (int n = 0; n < GUESSES && least > longest; n++) {
      offer(state, manoeuvres.sample(random));
    }
    if (least > longest) {
      RandomSearch.of(manoeuvres, best, manoeuvre -> offer(state, manoeuvre), TRIALS, random);
    }
    for (int n = 0; n < MUTATIONS && least > longest && least <= limit; n++) {
      double[] trial = best.clone();
      double[] near = manoeuvres.near(best, StrictMath.pow(0.02, random.nextDouble()), random);
      random.ints(1 + n % 3, 0, trial.length).forEach(i -> trial[i] = near[i]);
      offer(state, trial);
    }
    if (least <= limit && !known.contains(best)) {
      known.add(1, best);
      known.subList(Math.min(REMEMBERED, known.size()), known.size()).clear();
    }
    return least;
  }

  private double offer(double[] state, double[] manoeuvre) {
    double time = least <= longest ? Double.NaN : time(state, manoeuvre);
    if (time < least) {
      least = time;
      best = manoeuvre;
    }
    return time;
  }

  /** Returns the time to F, or more than the limit by how near it came. */
  private double time(double[] start, double[] manoeuvre) {
    double[] state = start;
    double miss = SampledSet.violation(slacks, state);
    double nearest = miss;
    for (double time = 0; miss > 0 && time < Math.min(limit, least); time += loop.step) {
      double[] input = input(state, manoeuvre, time);
      state = machine.advance(state, input, loop.step, loop.substeps);
      double before = miss;
      miss = SampledSet.violation(slacks, state);
      nearest = Math.min(nearest, miss);
      if (miss == 0) {
        return time + loop.step * (0.5 + 0.5 * before / (1 + before));
      }
      if (loop.roles.excess(state) > 3 || !Double.isFinite(miss)) {
        break;
      }
    }
    return miss == 0 ? 0 : limit * (3 - 1 / (1 + nearest));
  }

  private double[] input(double[] state, double[] manoeuvre, double time) {
    double[] asked = loop.asked(state);
    double[] input = asked.clone();
    double from = 0;
    for (int at = 0; at < manoeuvre.length; at += input.length + 2) {
      double to = from + manoeuvre[at] * manoeuvre[at] * Math.max(longest, loop.span);
      double share = Math.max(0, Math.min(to, time + loop.step) - Math.max(from, time)) / loop.step;
      for (int j = 0; j < input.length && share > 0; j++) {
        double root = manoeuvre[at + 2 + j];
        input[j] += share * root * root * root * machine.inputSet.space().width(j);
        input[j] += manoeuvre[at + 1] > 0 ? share * (steadyInput[j] - asked[j]) : 0;
      }
      from = to;
    }
    return loop.within(input);
  }
}
