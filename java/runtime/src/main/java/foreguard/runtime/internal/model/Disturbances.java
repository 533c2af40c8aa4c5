package foreguard.runtime.internal.model;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The unknown inputs of a system. A lattice of <em>cases</em> stands for their box: its corners,
 * and levels between them for a disturbance in which f is not affine.
 *
 * @param levels for each disturbance, its values on the lattice, ascending from bound to bound
 * @param dynamics from the states, the inputs and then the disturbances, to the states' rates
 */
public record Disturbances(List<InputBounds> bounds, List<List<Double>> levels, Tape dynamics) {
  /** The most cases that a lattice may have. */
  public static final int MOST_CASES = 1024;

  /** Checks that the lattice holds the corners, and is not too large. */
  public Disturbances {
    bounds = List.copyOf(bounds);
    levels = levels.stream().map(List::copyOf).toList();
    double cases = 1;
    for (int i = 0; i < bounds.size(); i++) {
      if (levels.size() != bounds.size() || !spans(levels.get(i), bounds.get(i))) {
        throw new InvalidInputException("the disturbances' levels do not cover their bounds");
      }
      cases *= levels.get(i).size();
    }
    if (cases > MOST_CASES) {
      throw new InvalidInputException(
          "the disturbances need %s levels, which make over the limit of %s cases; merge some"
              .formatted(levels.stream().map(List::size).toList(), MOST_CASES));
    }
  }

  private static boolean spans(List<Double> values, InputBounds range) {
    return !values.isEmpty()
        && values.get(0) == range.min()
        && values.get(values.size() - 1) == range.max()
        && IntStream.range(1, values.size()).allMatch(k -> values.get(k - 1) <= values.get(k));
  }

  /** Returns so many evenly spaced levels. */
  public static List<Double> evenLevels(InputBounds range, int count) {
    return IntStream.range(0, count)
        .mapToDouble(k -> k / Math.max(1.0, count - 1))
        .mapToObj(along -> (1 - along) * range.min() + along * range.max())
        .toList();
  }

  /** Returns whether the number of each disturbance's levels tells their values. */
  public boolean hasEvenLevels() {
    return IntStream.range(0, bounds.size())
        .allMatch(i -> levels.get(i).equals(evenLevels(bounds.get(i), levels.get(i).size())));
  }

  /** Returns the number of each disturbance's levels. */
  public int[] levelCounts() {
    return levels.stream().mapToInt(List::size).toArray();
  }

  /** Returns the cases, drawn towards the midpoints so that they span a share of each range. */
  public double[][] cases(double share) {
    int[] counts = levelCounts();
    double[][] cases = new double[IntStream.of(counts).reduce(1, (a, b) -> a * b)][counts.length];
    for (int k = 0; k < cases.length; k++) {
      for (int i = 0, digits = k; i < counts.length; digits /= counts[i++]) {
        double middle = bounds.get(i).min() / 2 + bounds.get(i).max() / 2;
        cases[k][i] = (1 - share) * middle + share * levels.get(i).get(digits % counts[i]);
      }
    }
    return cases;
  }

  /** Returns whether each of the others has a namesake here, whose range holds its own. */
  public boolean covers(Disturbances others) {
    return others.bounds.stream().allMatch(other -> bounds.stream().anyMatch(b -> b.holds(other)));
  }

  /** As {@link ModelTapes#reordered}, given the new order of the states and inputs together. */
  Disturbances reordered(int[] both) {
    int[] all =
        IntStream.concat(IntStream.of(both), IntStream.range(both.length, dynamics.inputCount()))
            .toArray();
    return new Disturbances(bounds, levels, dynamics.reordered(all, output -> both[output]));
  }
}
