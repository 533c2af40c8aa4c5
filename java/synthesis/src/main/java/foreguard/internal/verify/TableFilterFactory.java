package foreguard.internal.verify;

import foreguard.internal.domain.Domain;
import foreguard.internal.loop.BarrierField;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.loop.LoopSpec;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.QueryStatus;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.table.GridTable;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** Makes a new filter for each run, and draws states at which every barrier is at least 0. */
public final class TableFilterFactory implements FilterFactory {
  private static final int DRAWS = 500;
  private static final int BISECTIONS = 14;

  private final BarrierTable table;
  private final SafeStarts starts;

  /** Takes a table, and the scan of it for the obstacles of the runs. */
  public TableFilterFactory(BarrierTable table, SafeStarts starts) {
    this.table = table;
    this.starts = starts;
  }

  @Override
  public Workspace open(LoopSpec spec, double period) {
    return new TableWorkspace(spec, period);
  }

  @Override
  public double largest() {
    return starts.largest();
  }

  @Override
  public LoopFilter.Settings defaults() {
    return LoopFilter.Settings.of(SafetyFilter.builder(table).build());
  }

  private final class TableWorkspace extends BarrierField implements Workspace {
    private final Domain box = Domain.of(GridTable.dataOf(table).extent());
    private final LoopSpec spec;
    private final double period;

    TableWorkspace(LoopSpec spec, double period) {
      super(table, spec.obstacles());
      this.spec = spec;
      this.period = period;
    }

    @Override
    public ClosedLoop loop() {
      return ClosedLoop.of(spec, Optional.of(table), period, true);
    }

    @Override
    public double[] start(boolean nearEdge, RandomGenerator random) {
      return nearEdge ? nearEdge(random) : anywhere(random);
    }

    @Override
    public boolean isInner(double[] start) {
      return barrier(0, start) > INNER * largest();
    }

    /** Returns a uniform draw from the safe set, or else a state near a safe node. */
    private double[] anywhere(RandomGenerator random) {
      for (int draw = 0; draw < DRAWS; draw++) {
        double[] state = draw(random);
        if (barrier(0, state) >= 0) {
          return state;
        }
      }
      double[] anchor = starts.anchors().get(random.nextInt(starts.anchors().size()));
      double[] state = draw(random);
      for (int halving = 0; halving < BISECTIONS; halving++) {
        state = Domain.middle(anchor, state);
        if (barrier(0, state) >= 0) {
          return state;
        }
      }
      return anchor.clone();
    }

    /** Returns a state on the way from a safe one to a lower one, where little barrier is left. */
    private double[] nearEdge(RandomGenerator random) {
      double level = INNER * largest() * Math.pow(random.nextDouble(), 2);
      double[] inside = anywhere(random);
      double[] outside = inside;
      for (int draw = 0; draw < DRAWS && barrier(0, outside) >= level; draw++) {
        double[] state = draw(random);
        outside = barrier(0, state) >= barrier(0, outside) ? outside : state;
      }
      Predicate<double[]> above = state -> barrier(0, state) >= level;
      return above.test(outside)
          ? outside
          : FilterFactory.bisect(inside, outside, BISECTIONS, above);
    }

    private double[] draw(RandomGenerator random) {
      int obstacle = random.nextInt(spec.obstacles().size());
      double[] own = box.sample(random);
      // A reduced table may not reach the corners of its box.
      for (int draw = 0; draw < DRAWS && table.status(own) == QueryStatus.OUTSIDE; draw++) {
        own = box.sample(random);
      }
      return beside(obstacle, own);
    }
  }
}
