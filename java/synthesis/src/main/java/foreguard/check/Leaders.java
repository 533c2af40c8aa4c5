package foreguard.check;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The few nodes, or edges from a node along an axis, with the highest positive scores. */
final class Leaders {
  record Entry(double score, long node, int axis) {}

  private static final Comparator<Entry> BY_SCORE = Comparator.comparingDouble(Entry::score);

  private final int capacity;
  private final PriorityQueue<Entry> entries = new PriorityQueue<>(BY_SCORE);

  Leaders(int capacity) {
    this.capacity = capacity;
  }

  void offer(double score, long node, int axis) {
    if (score > (entries.size() < capacity ? 0 : entries.element().score())) {
      entries.add(new Entry(score, node, axis));
      if (entries.size() > capacity) {
        entries.remove();
      }
    }
  }

  /** Returns the highest first. */
  List<Entry> entries() {
    return entries.stream().sorted(BY_SCORE.reversed()).toList();
  }
}
