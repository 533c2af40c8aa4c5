package foreguard.internal.symbolic;

import java.util.Map;
import java.util.SortedMap;

/** The edges and the gradients, by vertex, that the forward mode has built so far. */
record KnownTangents(
    Map<Integer, SortedMap<Integer, Integer>> edges, Map<Integer, int[]> gradients) {
  static final KnownTangents NONE = new KnownTangents(Map.of(), Map.of());
}
