package foreguard.internal.loop;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.TapeFunction;
import foreguard.runtime.internal.value.ValueFunction;
import foreguard.runtime.internal.value.ValueFunctions;
import java.util.List;
import java.util.Map;

/** The barrier and the clearance over all obstacles. For one thread. */
public class BarrierField {

  private final ValueFunction values;
  private final TapeFunction constraint;
  private final List<Track> obstacles;
  private final List<ObstacleFrame> frames;

  public BarrierField(BarrierTable table, List<Track> obstacles) {

    this.obstacles = obstacles;
    TableData data = GridTable.dataOf(table);
    // The largest H only shapes the greedy policy, so the table need not be scanned for it.
    values = ValueFunctions.of(data, 1);
    constraint = new TapeFunction(data.plant().orElseThrow().constraint());
    frames = obstacles.stream().map(track -> track.place(data.frameAt(Map.of(), 0), 0)).toList();
  }

  /** Returns the least H + lambda. h stands in for H where it is less, or far away. */
  public double barrier(double time, double[] state) {
    return least(time, state, true);
  }

  /** Returns the least H + lambda, with H extended to every state. */
  double extendedBarrier(double time, double[] state) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < obstacles.size(); i++) {
      ObstacleFrame frame = frame(i, time);
      double value = values.extendedValue(frame.toLocal(state, 0), frame.placedAxes());
      least = Math.min(least, value + obstacles.get(i).shift().at(time));
    }
    return least;
  }

  /** Returns the least h + lambda. */
  public double clearance(double time, double[] state) {
    return least(time, state, false);
  }

  /** Returns where a state of the table lies at the time 0, beside one of the obstacles. */
  public double[] beside(int obstacle, double[] own) {
    return frame(obstacle, 0).toWorld(own);
  }

  private double least(double time, double[] state, boolean fromTable) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < obstacles.size(); i++) {
      ObstacleFrame frame = frame(i, time);
      double[] local = frame.toLocal(state, 0);
      double h = constraint.applyAsDouble(local);
      boolean near = fromTable && !values.isFar(local, frame.placedAxes());
      double value = near ? Math.min(values.value(local), h) : h;
      least = Math.min(least, value + obstacles.get(i).shift().at(time));
    }
    return least;
  }

  private ObstacleFrame frame(int obstacle, double time) {
    Track track = obstacles.get(obstacle);
    return track.moves() ? track.place(frames.get(obstacle), time) : frames.get(obstacle);
  }
}
