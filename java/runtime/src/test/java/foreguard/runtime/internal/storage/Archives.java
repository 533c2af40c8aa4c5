package foreguard.runtime.internal.storage;

import static foreguard.runtime.ClosedForms.step;
import static foreguard.runtime.ClosedForms.tape;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.ClosedForms;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.Op;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** A small table that uses every array of the format, and ways to take its file apart. */
final class Archives {
  static final BarrierTable SAMPLE = sample();

  private Archives() {}

  private static BarrierTable sample() {
    var grid =
        Grid.of(
            List.of("x", "speed", "ψ"),
            List.of(Axis.of(0, 1, 2), Axis.of(-1, 1, 3), Axis.periodic(0, 4, 5)));
    double[] one = {1};
    var plant =
        new ModelTapes(
            List.of(new InputBounds("u", -1, 2)),
            tape(4, one, new int[] {1, 5, 4}, step(Op.SUB, 5, 3, 1, 0)),
            tape(1, one, new int[] {2}, step(Op.MUL_SUB, 2, 0, 0, 1)),
            tape(3, new double[] {200}, new int[] {4}, step(Op.ADD, 4, 0, 3, 0)),
            Optional.of(tape(1, one, new int[] {2}, step(Op.TANH, 2, 0, 0, 0))),
            0,
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    return ClosedForms.fill(
            grid,
            s ->
                s[0] == 0 && s[1] == 1
                    ? Double.NEGATIVE_INFINITY
                    : 100 * s[0] + 10 * s[1] + s[2] % 4)
        .build("name: sample # ψ, 𝛾\n", Optional.of(plant), Geometry.PLAIN);
  }

  static byte[] bytes(BarrierTable table) throws IOException {
    var out = new ByteArrayOutputStream();
    TableWriter.write(GridTable.dataOf(table), out);
    return out.toByteArray();
  }

  static Map<String, byte[]> entries(BarrierTable table) throws IOException {
    var entries = new LinkedHashMap<String, byte[]>();
    try (var zip = new ZipInputStream(new ByteArrayInputStream(bytes(table)))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        entries.put(entry.getName(), zip.readAllBytes());
      }
    }
    return entries;
  }

  /** Writes a compressed archive with right checksums, whatever the entries hold. */
  static void pack(Map<String, byte[]> entries, Path file) throws IOException {
    var out = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(out)) {
      for (var entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    Files.write(file, out.toByteArray());
  }

  static void assertSameNodes(BarrierTable actual, BarrierTable expected) {
    assertThat(actual.grid()).isEqualTo(expected.grid());
    assertThat(actual.problem()).isEqualTo(expected.problem());
    var actualNodes = GridTable.dataOf(actual).nodes();
    var expectedNodes = GridTable.dataOf(expected).nodes();
    assertThat(actualNodes.valueChunks()).isDeepEqualTo(expectedNodes.valueChunks());
    assertThat(actualNodes.codeChunks()).isDeepEqualTo(expectedNodes.codeChunks());
  }

  static void assertSame(BarrierTable actual, BarrierTable expected) {
    assertSameNodes(actual, expected);
    assertThat(GridTable.dataOf(actual).plant()).isEqualTo(GridTable.dataOf(expected).plant());
  }
}
