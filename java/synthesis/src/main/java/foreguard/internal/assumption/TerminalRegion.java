package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ProblemDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;

/**
 * The states of F at which a safe witness may end: those with h >= 0, within the states' ranges. If
 * F lies beyond the ranges, they are widened along the axes that need it.
 */
final class TerminalRegion {
  private static final int MEMBERS = 64;
  private static final int DRAWS = 32;

  private final TerminalSamples samples;
  private final List<double[]> members;
  private final Domain box;
  private final Random random = new Random(1);

  TerminalRegion(ProblemDefinition problem, TerminalSamples samples) {
    this.samples = samples;
    Domain ranges = problem.model().stateBox();
    members =
        samples.members().stream()
            .filter(this::isClearInF)
            .limit(MEMBERS)
            .map(state -> towards(ranges, state))
            .toList();
    box = ranges.including(members);
  }

  boolean isEmpty() {
    return members.isEmpty();
  }

  Domain box() {
    return box;
  }

  /** Returns the least h at some inner states, or 0 if none was found. */
  double innerLevel() {
    return members.stream().mapToDouble(samples::level).min().orElse(0);
  }

  double level(double[] state) {
    return samples.level(state);
  }

  boolean contains(double[] state) {
    for (int i = 0; i < state.length; i++) {
      Domain.Range range = box.range(i);
      if (!range.periodic() && !(state[i] >= range.min() && state[i] <= range.max())) {
        return false;
      }
    }
    return isClearInF(state);
  }

  /** Returns how far a state is outside F and the ranges, in no particular unit. */
  double distance(double[] state) {
    double[] nearest = box.nearest(state);
    double sum = samples.violation(state);
    for (int i = 0; i < state.length; i++) {
      sum += box.range(i).periodic() ? 0 : Math.abs(state[i] - nearest[i]);
    }
    return sum;
  }

  /** Returns states at the region's corners and edges, some of them where h is lowest. */
  List<double[]> extremes(int count) {
    List<double[]> extremes = new ArrayList<>();
    double[] lowest = samples.lowest().orElseThrow();
    for (int n = 0; n < count; n++) {
      double[] member = members.get(n % members.size());
      double[] corner = corner();
      extremes.add(
          switch (n % 8) {
            case 0 -> beside(lowest);
            case 1 -> slide(member, corner, false);
            case 2, 3 -> slide(reach(member, corner), corner, false);
            default -> beside(outsider());
          });
    }
    return extremes;
  }

  /**
   * Returns the last state of the region on the way to another, at a corner that keeps h as low.
   */
  double[] beside(double[] goal) {
    return slide(reach(members.get(random.nextInt(members.size())), goal), corner(), true);
  }

  /**
   * Returns a state that is as near another as can be along some axes, and at a corner otherwise.
   */
  double[] around(double[] state, IntPredicate axes) {
    double[] goal = corner();
    Arrays.setAll(goal, i -> axes.test(i) ? state[i] : goal[i]);
    return slide(members.get(random.nextInt(members.size())), goal, false);
  }

  private double[] corner() {
    double[] corner = new double[box.ranges().size()];
    Arrays.setAll(corner, i -> randomEnd(box.range(i)));
    return corner;
  }

  /** Returns a state of the ranges that is not in the region, unless those are rare. */
  private double[] outsider() {
    double[] state = box.sample(random);
    for (int n = 0; n < DRAWS && contains(state); n++) {
      state = box.sample(random);
    }
    return state;
  }

  /** Returns a random state of the region near another, which is on the edge if that is near. */
  double[] near(double[] state, double share) {
    double[] goal = box.near(state, share, random);
    if (random.nextBoolean()) {
      int axis = random.nextInt(goal.length);
      Arrays.setAll(goal, i -> i == axis ? goal[i] : state[i]);
    }
    return slide(state, goal, false);
  }

  private double randomEnd(Domain.Range range) {
    double share = range.periodic() ? random.nextDouble() : random.nextInt(2);
    return share == 1 ? range.max() : range.min() + share * range.width();
  }

  /** Moves one coordinate after another as far as it goes, or only those that do not raise h. */
  private double[] slide(double[] start, double[] goal, boolean staysLow) {
    List<Integer> axes = new ArrayList<>();
    for (int axis = 0; axis < start.length; axis++) {
      axes.add(axis);
    }
    Collections.shuffle(axes, random);
    double[] state = start;
    for (int axis : axes) {
      double[] moved = state.clone();
      moved[axis] = goal[axis];
      if (!staysLow || samples.level(moved) <= samples.level(state)) {
        state = reach(state, moved);
      }
    }
    return state;
  }

  private double[] reach(double[] inside, double[] goal) {
    return contains(goal) ? goal : Domain.lastInside(inside, goal, this::contains);
  }

  private double[] towards(Domain ranges, double[] member) {
    double[] state = member;
    for (int i = 0; i < state.length; i++) {
      double[] moved = state.clone();
      moved[i] = ranges.nearest(state)[i];
      state = isClearInF(moved) ? moved : Domain.lastInside(state, moved, this::isClearInF);
    }
    return state;
  }

  private boolean isClearInF(double[] state) {
    return samples.contains(state) && samples.level(state) >= 0;
  }
}
