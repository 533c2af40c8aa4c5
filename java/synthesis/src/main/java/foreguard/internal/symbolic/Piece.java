package foreguard.internal.symbolic;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;

/**
 * One row of a function that is a minimum of rows.
 *
 * @param sides for each concave kink that was split on the way, the side that this row takes
 */
record Piece(int node, Map<Integer, Integer> sides) {
  static Piece whole(int node) {
    return new Piece(node, Map.of());
  }

  static int[] nodes(List<Piece> pieces) {
    return pieces.stream().mapToInt(Piece::node).toArray();
  }

  /** Keeps one piece for each node, bound only to the sides that all its copies take. */
  static List<Piece> distinct(Stream<Piece> pieces) {
    Map<Integer, Piece> byNode = new LinkedHashMap<>();
    pieces.forEachOrdered(piece -> byNode.merge(piece.node, piece, Piece::common));
    return List.copyOf(byNode.values());
  }

  private Piece common(Piece other) {
    var shared = new HashMap<>(sides);
    shared.entrySet().retainAll(other.sides.entrySet());
    return new Piece(node, shared);
  }

  Piece with(int replacement) {
    return new Piece(replacement, sides);
  }

  Piece taking(int kink, int side) {
    return join(new Piece(node, Map.of(kink, side)), (own, same) -> own);
  }

  /** Returns whether no kink takes one side here and another there. */
  boolean agrees(Piece other) {
    return sides.entrySet().stream()
        .allMatch(
            own -> own.getValue().equals(other.sides.getOrDefault(own.getKey(), own.getValue())));
  }

  Piece join(Piece other, IntBinaryOperator combine) {
    var both = new HashMap<>(sides);
    both.putAll(other.sides);
    return new Piece(combine.applyAsInt(node, other.node), both);
  }
}
