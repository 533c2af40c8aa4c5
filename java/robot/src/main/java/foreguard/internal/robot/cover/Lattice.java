package foreguard.internal.robot.cover;

import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Vec;
import java.util.stream.IntStream;

/**
 * A cubic grid around a mesh, with a rim of empty cells. Points are measured in cells from its
 * first node. A cell has the index of its lowest node.
 */
final class Lattice {
  private static final int MOST_NODES = 200_000;

  /** Keeps faces at round coordinates off the grid's planes. */
  private static final Vec NUDGE = new Vec(0.00137, 0.00271, 0.00419);

  final double spacing;
  final int size;
  final int[] counts = new int[3];
  final int[] strides;
  private final Vec origin;

  /** Puts a node at the middle of the mesh. A large mesh gets a wider spacing than is asked for. */
  Lattice(Mesh mesh, double finest) {
    Vec low = mesh.extreme(-1);
    Vec half = mesh.extreme(1).minus(low).times(0.5);
    double step = finest;
    while (count(half.x(), step) * count(half.y(), step) * count(half.z(), step) > MOST_NODES) {
      step *= 1.05;
    }
    spacing = step;
    for (int axis = 0; axis < 3; axis++) {
      counts[axis] = (int) count(half.get(axis), step);
    }
    strides = new int[] {1, counts[0], counts[0] * counts[1]};
    size = strides[2] * counts[2];
    origin = low.plus(half).minus(middle().plus(NUDGE).times(step));
  }

  private static double count(double half, double step) {
    return 2 * Math.floor(half / step + 0.01) + 5;
  }

  Vec middle() {
    return new Vec(counts[0] - 1, counts[1] - 1, counts[2] - 1).times(0.5);
  }

  Vec inCells(Vec metres) {
    return metres.minus(origin).times(1 / spacing);
  }

  Vec inMetres(Vec cells) {
    return origin.plus(cells.times(spacing));
  }

  int index(int x, int y, int z) {
    return x + strides[1] * y + strides[2] * z;
  }

  int coordinate(int index, int axis) {
    return index / strides[axis] % counts[axis];
  }

  Vec node(int index) {
    return new Vec(coordinate(index, 0), coordinate(index, 1), coordinate(index, 2));
  }

  /** Returns one of a cell's eight nodes. */
  int corner(int cell, int which) {
    return cell + index(which & 1, (which >> 1) & 1, which >> 2);
  }

  /** Returns the first node of each line of the grid along an axis. */
  int[] lines(int axis) {
    int stride = strides[axis];
    return IntStream.range(0, size / counts[axis])
        .map(i -> i % stride + i / stride * stride * counts[axis])
        .toArray();
  }

  /** Returns the nodes in a ball. */
  int[] within(Vec centre, double radius) {
    IntStream.Builder nodes = IntStream.builder();
    for (int z = first(centre.z() - radius); z <= last(centre.z() + radius, 2); z++) {
      for (int y = first(centre.y() - radius); y <= last(centre.y() + radius, 1); y++) {
        double dy = y - centre.y();
        double dz = z - centre.z();
        double square = radius * radius - dy * dy - dz * dz;
        if (square >= 0) {
          int end = last(centre.x() + Math.sqrt(square), 0);
          for (int x = first(centre.x() - Math.sqrt(square)); x <= end; x++) {
            nodes.add(index(x, y, z));
          }
        }
      }
    }
    return nodes.build().toArray();
  }

  private static int first(double from) {
    return Math.max(0, (int) Math.ceil(from));
  }

  private int last(double to, int axis) {
    return Math.min(counts[axis] - 1, (int) Math.floor(to));
  }
}
