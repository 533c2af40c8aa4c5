package foreguard.runtime.internal.value;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * When an axis of a table is open. It is if the obstacle is placed along it, or along a state that
 * its image is made from while f does not depend on it, as with a radius. A face with more of the
 * table behind it stays closed: a state in the hole of a ring is not far away.
 *
 * @param openers a bit for each state whose placement opens the axis
 * @param holeBelow with {@code holeAbove}, the coordinates beyond which a state is in a hole
 */
public record OpenAxis(int openers, double holeBelow, double holeAbove) {
  /** Returns those of each axis of a table that holds its system. */
  public static List<OpenAxis> of(TableData table) {
    Extent full = table.extent();
    return IntStream.range(0, full.dimension()).mapToObj(i -> of(table, i, full.axis(i))).toList();
  }

  private static OpenAxis of(TableData table, int axis, Axis full) {
    ModelTapes plant = table.plant().orElseThrow();
    Optional<Tape> map = table.geometry().reduction().map(reduction -> reduction.map());
    int openers = 1 << axis;
    for (int j = 0; j < plant.stateCount() && map.isPresent() && !plant.dependsOn(axis); j++) {
      openers |= map.get().dependsOn(axis, j) ? 1 << j : 0;
    }
    Axis own = table.grid().axis(axis);
    return new OpenAxis(
        openers,
        full.min() < own.min() ? own.min() : Double.NEGATIVE_INFINITY,
        full.max() > own.max() ? own.max() : Double.POSITIVE_INFINITY);
  }

  /** Returns whether the axis is open at a coordinate, given the states that are placed. */
  boolean isOpen(double coordinate, boolean[] placed) {
    boolean opened = false;
    for (int j = 0; j < placed.length; j++) {
      opened |= placed[j] && (openers >>> j & 1) != 0;
    }
    return opened && coordinate >= holeBelow && coordinate <= holeAbove;
  }
}
