package foreguard.runtime.internal.model;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The unknown inputs of a system. A lattice of <em>cases</em> stands for their box: its corners,
 * and levels between them for a disturbance in which f is not affine.
 *
 * @param levels for each disturbance, how many evenly spaced values the lattice has
 * @param dynamics from the states, the inputs and then the disturbances, to the states' rates
 */
public record Disturbances(List<InputBounds> bounds, List<Integer> levels, Tape dynamics) {
  /** The most cases that a lattice may have. */
  public static final int MOST_CASES = 1024;

  /** Checks that the lattice holds the corners, and is not too large. */
  public Disturbances {
    bounds = List.copyOf(bounds);
    levels = List.copyOf(levels);
    double cases = 1;
    for (int i = 0; i < bounds.size(); i++) {
      int least = bounds.get(i).min() < bounds.get(i).max() ? 2 : 1;
      if (levels.size() != bounds.size() || levels.get(i) < least) {
        throw new InvalidInputException("the disturbances' levels do not cover their bounds");
      }
      cases *= levels.get(i);
    }
    if (cases > MOST_CASES) {
      throw new InvalidInputException(
          "the disturbances need %s levels, which make over the limit of %s cases; merge some"
              .formatted(levels, MOST_CASES));
    }
  }

  /** Returns the cases, drawn towards the midpoints so that they span a share of each range. */
  public double[][] cases(double share) {
    double[][] cases = new double[levels.stream().reduce(1, (a, b) -> a * b)][bounds.size()];
    for (int k = 0; k < cases.length; k++) {
      for (int i = 0, digits = k; i < bounds.size(); digits /= levels.get(i++)) {
        int last = levels.get(i) - 1;
        double along =
            last == 0 ? 0.5 : 0.5 + share * ((double) (digits % (last + 1)) / last - 0.5);
        cases[k][i] = (1 - along) * bounds.get(i).min() + along * bounds.get(i).max();
      }
    }
    return cases;
  }

  /** Returns whether each of the others has a namesake here, whose range holds its own. */
  public boolean covers(Disturbances others) {
    return others.bounds.stream().allMatch(other -> bounds.stream().anyMatch(b -> holds(b, other)));
  }

  private static boolean holds(InputBounds own, InputBounds other) {
    return own.name().equals(other.name()) && own.min() <= other.min() && own.max() >= other.max();
  }

  /** As {@link ModelTapes#reordered}, given the new order of the states and inputs together. */
  Disturbances reordered(int[] both) {
    int[] all =
        IntStream.concat(IntStream.of(both), IntStream.range(both.length, dynamics.inputCount()))
            .toArray();
    return new Disturbances(bounds, levels, dynamics.reordered(all, output -> both[output]));
  }
}
