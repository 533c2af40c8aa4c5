package foreguard.internal.robot.cover;

import foreguard.internal.robot.solid.Vec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How deep the nodes lie in a solid. Each takes over the nearest point of the surface that a
 * neighbour knows, as in Danielsson's distance transform. An error costs tightness, never safety.
 */
final class Depths {
  private final Voxels voxels;
  private final Vec[] nearest;
  private final double[] depths;

  private Depths(Voxels voxels) {
    this.voxels = voxels;
    nearest = new Vec[voxels.lattice.size];
    depths = new double[voxels.lattice.size];
    Arrays.setAll(depths, node -> voxels.inside[node] ? Double.POSITIVE_INFINITY : 0);
  }

  /** Returns each node's depth in cells, which is zero outside. */
  static double[] of(Voxels voxels) {
    var field = new Depths(voxels);
    for (int cell = 0; cell < voxels.lattice.size; cell++) {
      if (voxels.isSkin(cell)) {
        field.seed(cell);
      }
    }
    for (int round = 0; round < 2; round++) {
      field.sweep(1);
      field.sweep(-1);
    }
    return field.depths;
  }

  /** Offers the points of the faces and, since a mesh may have holes, the corners outside. */
  private void seed(int cell) {
    Lattice lattice = voxels.lattice;
    for (int k = 0; k < 8; k++) {
      int node = lattice.corner(cell, k);
      if (voxels.inside[node]) {
        Vec at = lattice.node(node);
        for (int other = 0; other < 8; other++) {
          if (!voxels.inside[lattice.corner(cell, other)]) {
            offer(node, at, lattice.node(lattice.corner(cell, other)));
          }
        }
        offer(node, at, voxels.nearestOnFaces(cell, at));
      }
    }
  }

  private void sweep(int direction) {
    for (int i = 0; i < depths.length; i++) {
      int node = direction > 0 ? i : depths.length - 1 - i;
      if (voxels.inside[node]) {
        Vec at = voxels.lattice.node(node);
        for (int stride : voxels.lattice.strides) {
          offer(node, at, nearest[node - direction * stride]);
        }
      }
    }
  }

  private void offer(int node, Vec at, @Nullable Vec point) {
    if (point != null && at.distance(point) < depths[node]) {
      depths[node] = at.distance(point);
      nearest[node] = point;
    }
  }
}
