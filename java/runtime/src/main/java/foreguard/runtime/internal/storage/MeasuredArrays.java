package foreguard.runtime.internal.storage;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Cells;
import foreguard.runtime.internal.measured.Curve;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.MapFrame;
import foreguard.runtime.internal.measured.Measured;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The arrays of a table file that hold the maps and lookups that a tape calls. */
final class MeasuredArrays {
  private MeasuredArrays() {}

  static void write(String tape, List<Measured> calls, NpzWriter npz) throws IOException {
    if (!calls.isEmpty()) {
      npz.strings(tape + "_calls", calls.stream().map(Measured::name).toList(), calls.size());
    }
    for (Measured function : calls) {
      String name = function.name();
      if (function instanceof DistanceMap map && !npz.has("map_free_" + name)) {
        writeMap(map, npz);
      } else if (function instanceof Curve curve && !npz.has("lookup_x_" + name)) {
        double[] xs = curve.xs();
        npz.doubles("lookup_x_" + name, new double[][] {xs}, xs.length);
        npz.doubles("lookup_y_" + name, new double[][] {curve.ys()}, xs.length);
      }
    }
  }

  private static void writeMap(DistanceMap map, NpzWriter npz) throws IOException {
    Cells cells = map.cells();
    byte[] free = new byte[cells.width() * cells.height()];
    cells.free().stream().forEach(at -> free[at] = 1);
    npz.bytes("map_free_" + map.name(), 'b', new byte[][] {free}, cells.height(), cells.width());
    MapFrame frame = map.frame();
    double[] numbers = {frame.resolution(), frame.x(), frame.y(), frame.yaw()};
    npz.doubles("map_frame_" + map.name(), new double[][] {numbers}, numbers.length);
  }

  static List<Measured> read(String tape, NpzReader npz) throws IOException {
    List<String> names = npz.has(tape + "_calls") ? npz.strings(tape + "_calls") : List.of();
    if (names.stream().distinct().count() < names.size()) {
      throw new InvalidInputException("the array '" + tape + "_calls' repeats a name");
    }
    List<Measured> calls = new ArrayList<>();
    for (String name : names) {
      calls.add(
          npz.has("lookup_x_" + name)
              ? new Curve(name, npz.numbers("lookup_x_" + name), npz.numbers("lookup_y_" + name))
              : readMap(name, npz));
    }
    return calls;
  }

  private static DistanceMap readMap(String name, NpzReader npz) throws IOException {
    Cells cells = npz.read("map_free_" + name, MeasuredArrays::cells);
    double[] frame = npz.numbers("map_frame_" + name);
    if (frame.length != 4) {
      throw new InvalidInputException("the array 'map_frame_" + name + "' needs 4 numbers");
    }
    return new DistanceMap(name, cells, new MapFrame(frame[0], frame[1], frame[2], frame[3]));
  }

  private static Cells cells(NpyStream elements) throws IOException {
    List<Long> shape = elements.header().shape();
    if (shape.size() != 2 || elements.header().fortranOrder()) {
      throw new InvalidInputException("is not a matrix in C order");
    }
    Cells.checkSize(shape.get(1), shape.get(0));
    var free = new BitSet();
    for (int at = 0, count = (int) elements.count(); at < count; at++) {
      free.set(at, elements.nextNumber() == 1);
    }
    return new Cells(shape.get(1).intValue(), shape.get(0).intValue(), free);
  }
}
