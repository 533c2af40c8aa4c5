package foreguard.internal.loop;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.value.ValueFunction;
import foreguard.runtime.internal.value.ValueFunctions;
import java.util.List;
import java.util.Map;

/** The least barrier of a table's obstacles, continued to every state. For one thread. */
final class TableHeight implements DisturbanceSignal.Height {
  private final ValueFunction relief;
  private final List<Track> tracks;
  private final List<ObstacleFrame> frames;

  TableHeight(BarrierTable table, List<Track> tracks) {
    TableData data = GridTable.dataOf(table);
    this.tracks = tracks;
    relief = ValueFunctions.of(data, 1);
    frames = tracks.stream().map(track -> data.frameAt(Map.of(), 0)).toList();
  }

  @Override
  public double at(double time, double[] state) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < tracks.size(); i++) {
      ObstacleFrame frame = tracks.get(i).place(frames.get(i), time);
      double height = relief.extendedValue(frame.toLocal(state, 0), frame.placedAxes());
      least = Math.min(least, height + tracks.get(i).shift().at(time));
    }
    return least;
  }
}
