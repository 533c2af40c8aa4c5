package foreguard.runtime.internal.grid;

/**
 * The short way to interpolate a table of three axes, for a state that needs no wrapping and is on
 * no face of its cell. It gives the same bits as the general way. Its numbers are plain fields,
 * since following references would cost as much as the arithmetic.
 */
final class InteriorLookup {
  private final double[] values;
  private final double minX;
  private final double minY;
  private final double minZ;
  private final double scaleX;
  private final double scaleY;
  private final double scaleZ;
  private final int cellsX;
  private final int cellsY;
  private final int cellsZ;

  /** How far from the middle of a cell a state may be, in cells, and not count as on a face. */
  private final double interior;

  InteriorLookup(double[] values, AxisScale x, AxisScale y, AxisScale z) {
    this.values = values;
    minX = x.min();
    minY = y.min();
    minZ = z.min();
    scaleX = x.cellsPerUnit();
    scaleY = y.cellsPerUnit();
    scaleZ = z.cellsPerUnit();
    cellsX = x.cells();
    cellsY = y.cells();
    cellsZ = z.cells();
    interior = 0.5 - 2 * Math.max(x.snap(), Math.max(y.snap(), z.snap()));
  }

  /** Returns the value, or something that is not finite if the general way must decide. */
  double value(double[] state) {
    double x = (state[0] - minX) * scaleX;
    double y = (state[1] - minY) * scaleY;
    double z = (state[2] - minZ) * scaleZ;
    int i = (int) x;
    int j = (int) y;
    int k = (int) z;
    x -= i;
    y -= j;
    z -= k;
    if (i >= cellsX
        || j >= cellsY
        || k >= cellsZ
        || !(isInterior(x) && isInterior(y) && isInterior(z))) {
      return Double.NaN;
    }
    int row = cellsZ + 1;
    int plane = row * (cellsY + 1);
    int at = i * plane + j * row + k;
    return mix(bilinear(values, at, row, 1, y, z), bilinear(values, at + plane, row, 1, y, z), x);
  }

  private boolean isInterior(double fraction) {
    return Math.abs(fraction - 0.5) < interior;
  }

  static double bilinear(double[] flat, int at, int dj, int dk, double y, double z) {
    return mix(mix(flat[at], flat[at + dk], z), mix(flat[at + dj], flat[at + dj + dk], z), y);
  }

  static double mix(double below, double above, double fraction) {
    return below + fraction * (above - below);
  }
}
