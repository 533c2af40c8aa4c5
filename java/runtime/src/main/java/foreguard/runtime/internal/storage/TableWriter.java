package foreguard.runtime.internal.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipOutputStream;

/** Writes table files, as docs/reference/table-format.md describes them. */
public final class TableWriter {
  private TableWriter() {}

  /** Writes a table, and leaves an older file as it was on any failure. */
  public static void write(TableData table, Path file) throws IOException {
    AtomicFile.write(file, out -> write(table, out));
  }

  static void write(TableData table, OutputStream out) throws IOException {
    try (var zip = new ZipOutputStream(out)) {
      var npz = new NpzWriter(zip);
      npz.ints("format_version", new int[] {table.formatVersion()});
      npz.strings("problem", List.of(table.problem()));
      GridArrays.write(table.grid(), npz);
      NodeArrays.write(table, npz);
      if (table.plant().isPresent()) {
        ModelArrays.write(table.plant().get(), npz);
      }
      GeometryArrays.write(table.geometry(), npz);
      if (table.disturbances().isPresent()) {
        npz.doubles("overstatement", new double[][] {{table.robustErrors().overstatement()}});
        npz.doubles("sway", new double[][] {{table.robustErrors().sway()}});
        table.robustErrors().local().write(npz);
      }
    }
  }
}
