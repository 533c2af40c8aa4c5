package foreguard.internal.modeltapes;

import foreguard.internal.domain.Domain;
import foreguard.runtime.internal.tape.Tape;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Finds where f bends most along one of its arguments, by branch and bound over all the others. So
 * a region is found however small it is.
 */
final class BendSearch {
  private static final int HALVINGS = 48;

  /** A box of f's arguments, with the greatest bound of a rate's bend on it, in tolerances. */
  @SuppressWarnings("ArrayRecordComponent") // Boxes are never compared.
  record Box(double[] low, double[] high, double bend, int halvings) {
    double[] middle() {
      return Domain.middle(low, high);
    }
  }

  private final ChordBounds bounds;
  private final Domain domain;
  private final int position;
  private final double[] tolerances;
  private final int[] others;

  /** Prepares to search along the argument at a position. The caller may change the tolerances. */
  BendSearch(Tape f, Domain domain, int position, double[] tolerances) {
    this.domain = domain;
    this.position = position;
    this.tolerances = tolerances;
    bounds = new ChordBounds(f);
    others =
        IntStream.range(0, f.inputCount())
            .filter(i -> i != position && domain.range(i).width() > 0 && f.dependsOn(i))
            .toArray();
  }

  /** Returns the box of all arguments, with this one between two values. */
  Box between(double from, double to) {
    List<Domain.Range> ranges = domain.with(position, from, to).ranges();
    return box(
        ranges.stream().mapToDouble(Domain.Range::min).toArray(),
        ranges.stream().mapToDouble(Domain.Range::max).toArray(),
        0);
  }

  /** Returns a part of a box whose bound is the greatest, and so holds for all of it. */
  Box worstPart(Box whole) {
    var open =
        new PriorityQueue<>(
            Comparator.comparingDouble(Box::bend).thenComparingInt(Box::halvings).reversed());
    open.add(whole);
    for (int k = 0; k < HALVINGS && others.length > 0 && open.element().bend > 1; k++) {
      open.addAll(bestHalves(open.remove()));
    }
    return open.element();
  }

  /** Halves the argument that lowers the bounds most, or else the widest. */
  private List<Box> bestHalves(Box box) {
    return IntStream.of(others)
        .boxed()
        .sorted(
            Comparator.comparingDouble(i -> (box.low[i] - box.high[i]) / domain.range(i).width()))
        .map(i -> halves(box, i))
        .min(Comparator.comparingDouble(two -> two.get(0).bend + two.get(1).bend))
        .orElseThrow();
  }

  private List<Box> halves(Box box, int argument) {
    double[] top = box.high.clone();
    double[] bottom = box.low.clone();
    top[argument] = (box.low[argument] + box.high[argument]) / 2;
    bottom[argument] = top[argument];
    return List.of(box(box.low, top, box.halvings + 1), box(bottom, box.high, box.halvings + 1));
  }

  private Box box(double[] low, double[] high, int halvings) {
    bounds.moveTo(low, high);
    bounds.follow(position, high[position] - low[position]);
    double most = 0;
    for (int i = 0; i < tolerances.length; i++) {
      most = Math.max(most, bounds.bend(i) / tolerances[i]);
    }
    return new Box(low, high, most, halvings);
  }
}
