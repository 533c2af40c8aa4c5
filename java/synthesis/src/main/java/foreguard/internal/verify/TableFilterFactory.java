package foreguard.internal.verify;

import foreguard.internal.loop.BarrierField;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopSpec;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import java.util.random.RandomGenerator;

/** A table, with the starts that it calls safe. Each run has a new filter. */
public record TableFilterFactory(BarrierTable table, SafeStarts starts) implements FilterFactory {
  @Override
  public Workspace open(LoopSpec subject, double period) {
    var terrain = new BarrierField(table, subject.obstacles());
    return new Workspace() {
      @Override
      public ClosedLoop loop() {
        return ClosedLoop.of(table, period, subject.filter(), subject.obstacles());
      }

      @Override
      public double[] start(boolean nearEdge, RandomGenerator random) {
        return nearEdge ? starts.nearEdge(terrain, random) : starts.anywhere(terrain, random);
      }

      @Override
      public boolean isInner(double[] start) {
        return starts.isInner(terrain, start);
      }

      @Override
      public double barrier(double time, double[] state) {
        return terrain.barrier(time, state);
      }

      @Override
      public double clearance(double time, double[] state) {
        return terrain.clearance(time, state);
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public double largest() {
    return starts.largest();
  }

  @Override
  public double usualPeriod() {
    return SafetyFilter.builder(table).build().period();
  }

  @Override
  public double usualMargin() {
    return SafetyFilter.builder(table).build().margin();
  }
}
