package foreguard.internal.solver;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Nodes that share their branches. Node i has the {@code neighbours} from {@code first[i]} up to
 * {@code first[i + 1]}, where -1 lies beyond the rim.
 *
 * @param startsPerNode the starts at effort 1, before any evidence of rival branches
 */
@SuppressWarnings("ArrayRecordComponent")
public record Mesh(double[] states, int[] first, int[] neighbours, double startsPerNode) {
  int size() {
    return first.length - 1;
  }

  /** Returns some of the nodes, in ascending order. The others lie beyond their rim. */
  Mesh part(int[] nodes) {
    int[] starts = new int[nodes.length + 1];
    for (int i = 0; i < nodes.length; i++) {
      starts[i + 1] = starts[i] + first[nodes[i] + 1] - first[nodes[i]];
    }
    int[] links =
        IntStream.of(nodes)
            .flatMap(node -> Arrays.stream(neighbours, first[node], first[node + 1]))
            .map(other -> Math.max(-1, Arrays.binarySearch(nodes, other)))
            .toArray();
    return new Mesh(rows(states, states.length / size(), nodes), starts, links, startsPerNode);
  }

  /** Returns some rows of a row-major array. */
  static double[] rows(double[] array, int width, int[] rows) {
    double[] picked = new double[rows.length * width];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(array, rows[i] * width, picked, i * width, width);
    }
    return picked;
  }
}
