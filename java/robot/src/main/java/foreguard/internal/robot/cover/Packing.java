package foreguard.internal.robot.cover;

import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Covers a solid with few spheres. A sphere whose radius is the depth of its centre plus an excess
 * stands out of the solid by at most that excess. Of those, the outermost cell that is still bare
 * gets the one that covers the most bare cells. In the end, spheres that are not needed go, and the
 * others shrink.
 */
final class Packing {
  /** In cells. It is over a cell's diagonal, so any point of a cell can cover that cell. */
  private static final double EXCESS = 2;

  /** How many bare cells judge a sphere. */
  private static final int SAMPLE = 400;

  /** Added to each radius, for readers that hold the vertices in single precision. */
  private static final double ROUNDING = 1e-6;

  private static final Vec HALF = new Vec(0.5, 0.5, 0.5);

  private final Lattice lattice;
  private final Voxels voxels;
  private final double[] depths;
  private final double largest;

  /** For each cell, where a sphere may be centred: on its node if inside, or else on a face. */
  private final Vec[] sites;

  private final int[] coverCounts;
  private final List<Chosen> chosen = new ArrayList<>();

  /** A sphere by its site, and the cells that it holds. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Chosen(int site, int[] cells) {}

  private Packing(Mesh mesh, double excess) {
    lattice = new Lattice(mesh, excess / EXCESS);
    voxels = new Voxels(mesh, lattice);
    depths = Depths.of(voxels);
    largest = Arrays.stream(depths).max().orElseThrow() + EXCESS;
    coverCounts = new int[lattice.size];
    sites = new Vec[lattice.size];
    for (int cell = 0; cell < sites.length; cell++) {
      if (voxels.inside[cell]) {
        sites[cell] = lattice.node(cell);
      } else if (voxels.isSkin(cell)) {
        Vec onFace = voxels.nearestOnFaces(cell, middle(cell));
        sites[cell] = onFace == null ? middle(cell) : onFace;
      }
    }
  }

  /** Returns spheres that contain a mesh and what it encloses, and exceed it by about so much. */
  static List<Ball> cover(Mesh mesh, double excess) {
    var packing = new Packing(mesh, excess);
    packing.coverAll(packing.voxels::isSkin);
    packing.coverAll(cell -> packing.voxels.full[cell]);
    packing.dropNeedless();
    return packing.shrunk();
  }

  private Vec middle(int cell) {
    return lattice.node(cell).plus(HALF);
  }

  private double radius(int site) {
    return depths[site] + EXCESS;
  }

  private void coverAll(IntPredicate kind) {
    IntPredicate isBare = cell -> coverCounts[cell] == 0 && kind.test(cell);
    int[] cells = IntStream.range(0, lattice.size).filter(isBare).toArray();
    for (int cell : descending(cells, each -> middle(each).distance(lattice.middle()))) {
      if (coverCounts[cell] == 0) {
        choose(bestSite(cell, isBare));
      }
    }
  }

  private int bestSite(int cell, IntPredicate isBare) {
    Vec middle = middle(cell);
    int[] able =
        select(
            lattice.within(middle, largest + 2),
            site -> sites[site] != null && holds(site, cell, middle));
    able = descending(able, site -> depths[site]);
    int[] bare = select(lattice.within(middle, 2 * radius(able[0])), isBare);
    var sample = new Vec[Math.min(SAMPLE, bare.length)];
    Arrays.setAll(sample, i -> middle(bare[(int) ((long) i * bare.length / sample.length)]));
    int best = able[0];
    int most = 0;
    // All of the deepest sites are tried, and ever fewer of the others.
    for (int i = 0; i < able.length; i += 1 + i / 24) {
      int count = countWithin(sample, sites[able[i]], radius(able[i]) - 0.5);
      if (count > most) {
        most = count;
        best = able[i];
      }
    }
    return best;
  }

  private static int countWithin(Vec[] points, Vec centre, double radius) {
    int count = 0;
    for (Vec point : points) {
      count += point.distance(centre) <= radius ? 1 : 0;
    }
    return count;
  }

  /** No point of a cell is farther than 0.87 from its middle. */
  private boolean holds(int site, int cell, Vec middle) {
    double room = radius(site) - sites[site].distance(middle);
    return room > 0.87 || (room > -0.87 && voxels.reach(cell, sites[site]) <= radius(site));
  }

  private void choose(int site) {
    int[] cells =
        select(
            lattice.within(sites[site].minus(HALF), radius(site) + 0.87),
            cell -> (voxels.full[cell] || voxels.isSkin(cell)) && holds(site, cell, middle(cell)));
    chosen.add(new Chosen(site, cells));
    for (int cell : cells) {
      coverCounts[cell]++;
    }
  }

  private void dropNeedless() {
    chosen.sort(Comparator.comparingInt(sphere -> sphere.cells.length));
    for (var spheres = chosen.iterator(); spheres.hasNext(); ) {
      int[] cells = spheres.next().cells;
      if (Arrays.stream(cells).allMatch(cell -> coverCounts[cell] > 1)) {
        Arrays.stream(cells).forEach(cell -> coverCounts[cell]--);
        spheres.remove();
      }
    }
  }

  /** Each sphere in turn, the largest first, keeps only the cells that no other holds. */
  private List<Ball> shrunk() {
    List<Ball> balls = new ArrayList<>();
    for (int i = chosen.size() - 1; i >= 0; i--) {
      Vec centre = sites[chosen.get(i).site];
      double radius = 0;
      for (int cell : chosen.get(i).cells) {
        if (coverCounts[cell] == 1) {
          radius = Math.max(radius, voxels.reach(cell, centre));
        }
      }
      for (int cell : chosen.get(i).cells) {
        if (middle(cell).distance(centre) > radius - 0.87 && voxels.reach(cell, centre) > radius) {
          coverCounts[cell]--;
        }
      }
      balls.add(new Ball(lattice.inMetres(centre), radius * lattice.spacing + ROUNDING));
    }
    return balls;
  }

  /** Filters an array that nobody else holds. */
  private static int[] select(int[] indices, IntPredicate test) {
    int count = 0;
    for (int index : indices) {
      if (test.test(index)) {
        indices[count++] = index;
      }
    }
    return Arrays.copyOf(indices, count);
  }

  /** Sorts by a key that is not negative, whose bits therefore sort as it does. */
  private static int[] descending(int[] indices, IntToDoubleFunction key) {
    long[] keyed = new long[indices.length];
    Arrays.setAll(
        keyed,
        i ->
            (long) -Float.floatToIntBits((float) key.applyAsDouble(indices[i])) << 32 | indices[i]);
    Arrays.sort(keyed);
    return Arrays.stream(keyed).mapToInt(bits -> (int) bits).toArray();
  }
}
