package foreguard.internal.robot.cover;

import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A solid, cut into the cells of a lattice. The part in a cell lies in the convex hull of the
 * cell's <i>points</i>: the corners of the faces as the cell clips them, and the cell's own corners
 * that are not outside. So a ball that holds those points holds that part.
 *
 * <p>A node is outside if the lattice's edges lead to it from the rim without crossing a face. That
 * needs no normals, and fills hollows. A mesh with holes would let that path in, so there a node is
 * also inside if it lies between faces along two axes.
 */
final class Voxels {
  /** A face that passes this near to an edge of the lattice blocks it. */
  private static final double NEAR = 1e-7;

  final Lattice lattice;
  final boolean[] inside;

  /** Whether all of a cell's corners are inside, so that its other points do not matter. */
  final boolean[] full;

  /** For each node, a bit for each axis along which a face crosses the edge to the next node. */
  private final byte[] blocked;

  /** Each cell's points form a list, which ends at point 0. */
  private final int[] firstPoint;

  private int[] nextPoint = new int[1024];
  private double[] points = new double[3 * 1024];
  private int pointCount = 1;

  /** The points before this one lie on faces. */
  private final int firstCorner;

  Voxels(Mesh mesh, Lattice lattice) {
    this.lattice = lattice;
    inside = new boolean[lattice.size];
    full = new boolean[lattice.size];
    blocked = new byte[lattice.size];
    firstPoint = new int[lattice.size];
    for (int i = 0; i < mesh.cornerCount(); i += 3) {
      clip(
          List.of(
              lattice.inCells(mesh.corner(i)),
              lattice.inCells(mesh.corner(i + 1)),
              lattice.inCells(mesh.corner(i + 2))),
          0,
          0);
    }
    firstCorner = pointCount;
    flood();
    if (!mesh.isClosed()) {
      fillBetweenFaces();
    }
    addInnerCorners();
  }

  /** Slices a convex polygon along one axis after another, and stores the pieces. */
  private void clip(List<Vec> polygon, int axis, int cell) {
    if (axis == 3) {
      for (Vec point : polygon) {
        add(cell, point);
        block(point);
      }
      return;
    }
    int first = Integer.MAX_VALUE;
    int last = 0;
    for (Vec point : polygon) {
      first = Math.min(first, (int) point.get(axis));
      last = Math.max(last, (int) point.get(axis));
    }
    List<Vec> rest = polygon;
    for (int slice = first; slice < last; slice++) {
      List<Vec> below = new ArrayList<>();
      List<Vec> above = new ArrayList<>();
      split(rest, axis, slice + 1, below, above);
      clip(below, axis + 1, cell + slice * lattice.strides[axis]);
      rest = above;
    }
    clip(rest, axis + 1, cell + last * lattice.strides[axis]);
  }

  private static void split(
      List<Vec> polygon, int axis, int plane, List<Vec> below, List<Vec> above) {
    Vec from = polygon.get(polygon.size() - 1);
    for (Vec to : polygon) {
      double start = from.get(axis) - plane;
      double end = to.get(axis) - plane;
      if ((start < 0) != (end < 0)) {
        Vec crossing = from.plus(to.minus(from).times(start / (start - end)));
        below.add(crossing);
        above.add(crossing);
      }
      (end < 0 ? below : above).add(to);
      from = to;
    }
  }

  private void add(int cell, Vec point) {
    if (pointCount == nextPoint.length) {
      nextPoint = Arrays.copyOf(nextPoint, 2 * pointCount);
      points = Arrays.copyOf(points, 6 * pointCount);
    }
    for (int axis = 0; axis < 3; axis++) {
      points[3 * pointCount + axis] = point.get(axis);
    }
    nextPoint[pointCount] = firstPoint[cell];
    firstPoint[cell] = pointCount++;
  }

  /** Where a face crosses an edge of the lattice, a piece of it has a corner. */
  private void block(Vec point) {
    int node = 0;
    int along = -1;
    for (int axis = 0; axis < 3; axis++) {
      int plane = (int) (point.get(axis) + NEAR);
      node += plane * lattice.strides[axis];
      if (point.get(axis) - plane > NEAR) {
        if (along >= 0) {
          return;
        }
        along = axis;
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      if (along < 0 || along == axis) {
        blocked[node] |= (byte) (1 << axis);
      }
      if (along < 0) {
        blocked[node - lattice.strides[axis]] |= (byte) (1 << axis);
      }
    }
  }

  private boolean isBlocked(int node, int axis) {
    return (blocked[node] & (1 << axis)) != 0;
  }

  /** A step past the end of a line joins two nodes of the rim, which does no harm. */
  private void flood() {
    Arrays.fill(inside, 1, inside.length, true);
    int[] reached = new int[lattice.size];
    for (int done = 0, count = 1; done < count; done++) {
      int node = reached[done];
      for (int way = 0; way < 6; way++) {
        int next = node + (way < 3 ? 1 : -1) * lattice.strides[way % 3];
        if (next >= 0
            && next < lattice.size
            && inside[next]
            && !isBlocked(Math.min(node, next), way % 3)) {
          inside[next] = false;
          reached[count++] = next;
        }
      }
    }
  }

  private void fillBetweenFaces() {
    boolean[] between = new boolean[lattice.size];
    for (int axis = 0; axis < 3; axis++) {
      int stride = lattice.strides[axis];
      for (int start : lattice.lines(axis)) {
        int last = start + (lattice.counts[axis] - 1) * stride;
        while (last > start && !isBlocked(last, axis)) {
          last -= stride;
        }
        boolean entered = false;
        for (int node = start; node <= last; node += stride) {
          inside[node] |= entered && between[node];
          between[node] |= entered;
          entered |= isBlocked(node, axis);
        }
      }
    }
  }

  private void addInnerCorners() {
    for (int cell = 0; lattice.corner(cell, 7) < lattice.size; cell++) {
      int count = 0;
      for (int k = 0; k < 8; k++) {
        count += inside[lattice.corner(cell, k)] ? 1 : 0;
      }
      full[cell] = count == 8;
      for (int k = 0; k < 8 && count % 8 != 0; k++) {
        if (inside[lattice.corner(cell, k)]) {
          add(cell, lattice.node(lattice.corner(cell, k)));
        }
      }
    }
  }

  /** Returns whether a cell holds some of the solid's outer surface. */
  boolean isSkin(int cell) {
    return firstPoint[cell] != 0 && !full[cell];
  }

  /** Returns the nearest of a cell's points that lie on faces, if it has any. */
  @Nullable Vec nearestOnFaces(int cell, Vec to) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int p = firstPoint[cell]; p != 0; p = nextPoint[p]) {
      double square = squaredDistance(p, to);
      if (p < firstCorner && square < least) {
        least = square;
        nearest = p;
      }
    }
    return nearest == 0 ? null : Vec.of(points, 3 * nearest);
  }

  /** Returns the radius about a centre that holds the solid's part in a cell. */
  double reach(int cell, Vec centre) {
    if (full[cell]) {
      double x = Math.abs(lattice.coordinate(cell, 0) + 0.5 - centre.x()) + 0.5;
      double y = Math.abs(lattice.coordinate(cell, 1) + 0.5 - centre.y()) + 0.5;
      double z = Math.abs(lattice.coordinate(cell, 2) + 0.5 - centre.z()) + 0.5;
      return Math.sqrt(x * x + y * y + z * z);
    }
    double most = 0;
    for (int p = firstPoint[cell]; p != 0; p = nextPoint[p]) {
      most = Math.max(most, squaredDistance(p, centre));
    }
    return Math.sqrt(most);
  }

  private double squaredDistance(int point, Vec to) {
    double x = points[3 * point] - to.x();
    double y = points[3 * point + 1] - to.y();
    double z = points[3 * point + 2] - to.z();
    return x * x + y * y + z * z;
  }
}
