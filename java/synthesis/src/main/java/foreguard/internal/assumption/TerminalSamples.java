package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.RandomSearch;
import foreguard.internal.domain.SampledSet;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** Finds states of F, also where F is too small to hit by chance or lies beyond the domain. */
public final class TerminalSamples {
  private static final int DRAWS = 400;
  private static final int DESCENTS = 6;
  private static final int DESCENT_STEPS = 400;
  private static final int DOUBLINGS = 4;

  private final TapeFunction slacks;
  private final TapeFunction constraint;
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<double[]> members = new ArrayList<>();
  private final boolean reachesAtEnd;
  private Domain region;
  private Optional<double[]> lowest = Optional.empty();

  /**
   * Samples F on the domain, widened to hold the given states, and further only if that finds none.
   */
  public TerminalSamples(ProblemDefinition problem, List<double[]> arrivals) {
    reachesAtEnd = problem.reachesAtEnd();
    slacks = Tapes.slacks(problem.model().states(), problem.terminalSet());
    constraint = Tapes.function(problem.model().states(), List.of(problem.constraint()));
    region = problem.model().stateBox().including(arrivals);
    arrivals.stream().filter(this::contains).forEach(members::add);
    collect();
    for (int i = 0; i < DOUBLINGS && members.isEmpty(); i++) {
      region = region.doubled();
      collect();
    }
  }

  /** Returns the states found; none if F seems to be empty. */
  public List<double[]> members() {
    return List.copyOf(members);
  }

  /** Returns the state with the least h that a local search of F finds. */
  public Optional<double[]> lowest() {
    if (lowest.isEmpty()) {
      ToDoubleFunction<double[]> cost = x -> contains(x) ? level(x) : Double.POSITIVE_INFINITY;
      List<double[]> ends = new ArrayList<>();
      for (double[] start : RandomSearch.cheapest(members, cost, DESCENTS)) {
        ends.add(descend(start, cost));
      }
      lowest = RandomSearch.cheapest(ends, cost, 1).stream().findFirst();
    }
    return lowest;
  }

  /** Returns h, or -infinity where it is undefined. */
  public double level(double[] state) {
    double h = constraint.least(state);
    return Double.isNaN(h) ? Double.NEGATIVE_INFINITY : h;
  }

  /** Returns states just inside the edge of F, where staying in it is hardest. */
  public List<double[]> edge(int count) {
    List<double[]> edge = new ArrayList<>();
    // Paths that pass through F may have stopped the region short of its far side.
    Domain around = reachesAtEnd ? region : region.doubled();
    for (int draw = 0; draw < 50 * count && edge.size() < count && !members.isEmpty(); draw++) {
      double[] inside = members.get(random.nextInt(members.size()));
      double[] outside = around.sample(random);
      if (!contains(outside)) {
        edge.add(Domain.lastInside(inside, outside, this::contains));
      }
    }
    return edge;
  }

  /** Returns whether a level is below delta by more than rounding. */
  public static boolean isBelow(double level, double delta) {
    return level < delta * (1 - 1e-6);
  }

  private void collect() {
    List<double[]> outside = new ArrayList<>();
    for (int i = 0; i < DRAWS; i++) {
      double[] state = region.sample(random);
      (contains(state) ? members : outside).add(state);
    }
    if (DRAWS - outside.size() < DESCENTS) {
      RandomSearch.cheapest(outside, this::violation, DESCENTS).stream()
          .map(start -> descend(descend(start, this::violation), this::violation))
          .filter(this::contains)
          .forEach(members::add);
    }
  }

  private double[] descend(double[] start, ToDoubleFunction<double[]> cost) {
    return RandomSearch.of(region, start, cost, DESCENT_STEPS, random);
  }

  double violation(double[] state) {
    return SampledSet.violation(slacks, state);
  }

  boolean contains(double[] state) {
    return slacks.least(state) >= 0;
  }
}
