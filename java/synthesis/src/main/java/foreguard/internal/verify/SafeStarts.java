package foreguard.internal.verify;

import foreguard.internal.domain.Domain;
import foreguard.internal.grid.Cancellation;
import foreguard.internal.loop.BarrierField;
import foreguard.internal.loop.Track;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.table.GridTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/** Draws states at which every barrier is at least 0. Any thread may draw. */
public final class SafeStarts {
  private static final int DRAWS = 500;
  private static final int ANCHORS = 1024;
  private static final int BISECTIONS = 14;
  private static final int NODES_PER_POLL = 1 << 12;

  /** The share of the largest value above which a start is inner, and below which it is an edge. */
  private static final double INNER = 0.1;

  private final Domain box;
  private final double largest;

  /** Safe nodes, for a safe set so small that uniform draws miss it. */
  private final List<double[]> anchors;

  private SafeStarts(BarrierTable table, double largest, List<double[]> anchors) {
    this.largest = largest;
    this.anchors = anchors;
    box = Domain.of(GridTable.dataOf(table).extent());
  }

  /** Scans a table. There are no starts if none of its nodes is safe for all obstacles. */
  public static Optional<SafeStarts> of(
      BarrierTable table, List<Track> obstacles, BooleanSupplier stop) {
    var terrain = new BarrierField(table, obstacles);
    double[] shifts = obstacles.stream().mapToDouble(track -> track.shift().at(0)).toArray();
    var random = new SplittableRandom(1);
    List<double[]> anchors = new ArrayList<>();
    double largest = 0;
    long seen = 0;
    for (long node = 0; node < table.grid().size(); node++) {
      if (node % NODES_PER_POLL == 0) {
        Cancellation.check(stop);
      }
      largest = Math.max(largest, table.nodeValue(node));
      int obstacle = random.nextInt(shifts.length);
      if (table.nodeValue(node) + shifts[obstacle] >= 0) {
        long slot = random.nextLong(++seen);
        if (slot < ANCHORS || anchors.size() < ANCHORS) {
          double[] state = terrain.beside(obstacle, table.grid().state(node));
          if (terrain.barrier(0, state) >= 0) {
            keep(anchors, slot, state);
          }
        }
      }
    }
    return anchors.isEmpty()
        ? Optional.empty()
        : Optional.of(new SafeStarts(table, largest, anchors));
  }

  private static void keep(List<double[]> reservoir, long slot, double[] state) {
    if (reservoir.size() < ANCHORS) {
      reservoir.add(state);
    } else {
      reservoir.set((int) slot, state);
    }
  }

  /** Returns the table's largest value, or 0 if that is negative. */
  double largest() {
    return largest;
  }

  boolean isInner(BarrierField terrain, double[] state) {
    return terrain.barrier(0, state) > INNER * largest;
  }

  /** Returns a uniform draw from the safe set, or else a state near a safe node. */
  double[] anywhere(BarrierField terrain, RandomGenerator random) {
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] state = draw(terrain, random);
      if (terrain.barrier(0, state) >= 0) {
        return state;
      }
    }
    double[] anchor = anchors.get(random.nextInt(anchors.size()));
    double[] state = draw(terrain, random);
    for (int halving = 0; halving < BISECTIONS; halving++) {
      state = Domain.middle(anchor, state);
      if (terrain.barrier(0, state) >= 0) {
        return state;
      }
    }
    return anchor.clone();
  }

  /** Returns a state on the way from a safe one to a lower one, where little barrier is left. */
  double[] nearEdge(BarrierField terrain, RandomGenerator random) {
    double level = INNER * largest * Math.pow(random.nextDouble(), 2);
    double[] inside = anywhere(terrain, random);
    double[] outside = inside;
    for (int draw = 0; draw < DRAWS && terrain.barrier(0, outside) >= level; draw++) {
      double[] state = draw(terrain, random);
      outside = terrain.barrier(0, state) >= terrain.barrier(0, outside) ? outside : state;
    }
    if (terrain.barrier(0, outside) >= level) {
      return outside;
    }
    for (int halving = 0; halving < BISECTIONS; halving++) {
      double[] middle = Domain.middle(inside, outside);
      if (terrain.barrier(0, middle) >= level) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  private double[] draw(BarrierField terrain, RandomGenerator random) {
    int obstacle = random.nextInt(terrain.obstacleCount());
    double[] own = box.sample(random);
    // A reduced table may not reach the corners of its box.
    for (int draw = 0; draw < DRAWS && !terrain.reaches(own); draw++) {
      own = box.sample(random);
    }
    return terrain.beside(obstacle, own);
  }
}
