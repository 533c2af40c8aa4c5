package foreguard.exchange;

import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.storage.AtomicFile;
import foreguard.runtime.internal.table.GridTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** A table as MATLAB arrays, whose first index varies fastest. */
final class MatExport {
  private static final long MAX_NODES = 250_000_000;

  private MatExport() {}

  static void write(BarrierTable table, Path file) throws IOException {
    if (table.grid().size() > MAX_NODES) {
      throw new InvalidInputException(
          "%s: the table has %s nodes, and the limit for a .mat file is %s. Export it as CSV."
              .formatted(file, table.grid().size(), MAX_NODES));
    }
    try (MatFile mat = Mat5.newMatFile()) {
      addNodes(mat, table);
      addGrid(mat, table.grid());
      List<String> statuses = GridTable.dataOf(table).statusNames();
      mat.addArray("status_names", cells(statuses));
      mat.addArray("format_version", Mat5.newScalar(GridTable.dataOf(table).formatVersion()));
      mat.addArray("problem", text(table.problem()));
      AtomicFile.write(
          file,
          out -> {
            try (Sink sink = Sinks.wrapNonSeeking(out)) {
              Mat5.newWriter(sink).setDeflateLevel(0).writeMat(mat);
            }
          });
    }
  }

  private static void addNodes(MatFile mat, BarrierTable table) {
    Grid grid = table.grid();
    int[] shape = new int[Math.max(2, grid.dimension())];
    Arrays.setAll(shape, axis -> axis < grid.dimension() ? grid.axis(axis).points() : 1);
    Matrix values = Mat5.newMatrix(shape);
    Matrix status = Mat5.newMatrix(shape, MatlabType.UInt8);
    for (long node = 0; node < grid.size(); node++) {
      int position = 0;
      for (int axis = grid.dimension() - 1; axis >= 0; axis--) {
        position = position * shape[axis] + grid.indexAlong(node, axis);
      }
      values.setDouble(position, table.nodeValue(node));
      status.setByte(position, table.nodeStatus(node).code());
    }
    mat.addArray("values", values).addArray("status", status);
  }

  private static void addGrid(MatFile mat, Grid grid) {
    Matrix periodic = Mat5.newLogical(1, grid.dimension());
    for (int position = 0; position < grid.dimension(); position++) {
      Axis axis = grid.axis(position);
      Matrix nodes = Mat5.newMatrix(1, axis.points());
      for (int i = 0; i < axis.points(); i++) {
        nodes.setDouble(i, axis.node(i));
      }
      mat.addArray("axis_" + position, nodes);
      periodic.setBoolean(position, axis.isPeriodic());
    }
    mat.addArray("periodic", periodic).addArray("state_names", cells(grid.names()));
  }

  /** MATLAB and SciPy disagree on the length of a character beyond U+FFFF, so none is written. */
  private static Char text(String text) {
    return Mat5.newString(text.replaceAll("[\\x{10000}-\\x{10FFFF}]", "\ufffd"));
  }

  private static Cell cells(List<String> texts) {
    Cell cells = Mat5.newCell(1, texts.size());
    for (int i = 0; i < texts.size(); i++) {
      cells.set(i, text(texts.get(i)));
    }
    return cells;
  }
}
