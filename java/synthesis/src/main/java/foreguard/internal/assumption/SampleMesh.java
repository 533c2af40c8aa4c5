package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.solver.Mesh;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Links scattered states, so that the search carries branches between them as it does on a grid.
 */
public final class SampleMesh {
  private static final int LINKS = 6;

  private SampleMesh() {}

  /** Each state is linked to the nearest of those before it, so the mesh is in one piece. */
  static Mesh of(Domain box, List<double[]> states, double startsPerState) {
    int count = states.size();
    List<Set<Integer>> links =
        Stream.<Set<Integer>>generate(LinkedHashSet::new).limit(count).toList();
    for (int i = 0; i < count; i++) {
      for (int other : nearest(box, states.subList(0, i), states.get(i), LINKS)) {
        links.get(i).add(other);
        links.get(other).add(i);
      }
    }
    int[] first = new int[count + 1];
    Arrays.setAll(first, i -> i == 0 ? 0 : first[i - 1] + links.get(i - 1).size());
    int[] neighbours = links.stream().flatMap(Set::stream).mapToInt(i -> i).toArray();
    return new Mesh(joined(states), first, neighbours, startsPerState);
  }

  /** Returns the numbers of the states nearest to another, in widths of the box's axes. */
  public static List<Integer> nearest(Domain box, List<double[]> states, double[] to, int count) {
    double[] distances = new double[states.size()];
    for (int axis = 0; axis < box.ranges().size(); axis++) {
      double scale = box.range(axis).scale();
      for (int i = 0; i < distances.length; i++) {
        double share = (states.get(i)[axis] - to[axis]) / scale;
        distances[i] += share * share;
      }
    }
    return IntStream.range(0, distances.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> distances[i]))
        .limit(count)
        .toList();
  }

  static double[] joined(List<double[]> rows) {
    return rows.stream().flatMapToDouble(Arrays::stream).toArray();
  }
}
