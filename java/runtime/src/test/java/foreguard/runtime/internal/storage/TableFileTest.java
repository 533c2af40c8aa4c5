package foreguard.runtime.internal.storage;

import static foreguard.runtime.internal.storage.Archives.SAMPLE;
import static foreguard.runtime.internal.storage.Archives.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.ClosedForms;
import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.table.TableBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableFileTest {
  @Test
  void aSavedTableLoadsAsItWas(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("a table.npz");
    SAMPLE.save(file);
    assertSame(BarrierTable.load(file), SAMPLE);
    assertThat(folder.toFile().list()).containsExactly("a table.npz");
  }

  /** The fixture is never to be regenerated: it stands for the files that users already have. */
  @Test
  void aTableInFormatOneOpens() throws IOException {
    BarrierTable table = BarrierTable.load(Path.of("src/test/resources/format-1.npz"));
    assertSame(table, SAMPLE);
    assertThat(table.value(1, 0.5, 6.5)).isEqualTo(107.5);
    double[] rate = new double[3];
    table.newDynamics().evaluate(new double[] {0, 0.25, 0}, new double[] {2}, rate);
    assertThat(rate).containsExactly(0.25, 1.75, 1);
  }

  @Test
  void theBytesDependOnNeitherTheClockNorTheTimeZone() throws IOException {
    byte[] here = Archives.bytes(SAMPLE);
    TimeZone zone = TimeZone.getDefault();
    try {
      TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Kiritimati"));
      assertThat(Archives.bytes(SAMPLE)).isEqualTo(here);
    } finally {
      TimeZone.setDefault(zone);
    }
  }

  @Test
  void aTableOfSeveralChunksIsSavedAndInterpolatedAcrossThem(@TempDir Path folder)
      throws IOException {
    Grid grid = ClosedForms.grid(Axis.of(0, 256, 257), Axis.of(0, 255, 256), Axis.of(0, 255, 256));
    var builder = new TableBuilder(grid);
    for (long node = grid.index(255, 0, 0); node < grid.size(); node++) {
      builder.set(node, (double) node, NodeStatus.OPTIMAL);
    }
    Path file = folder.resolve("large.npz");
    builder.build("", Optional.empty(), Geometry.PLAIN).save(file);
    assertThat(BarrierTable.load(file).value(255.5, 7.25, 3.5))
        .isCloseTo(255.5 * 65536 + 7.25 * 256 + 3.5, within(1e-6));
  }

  @Test
  void aFullDiskKeepsTheOlderTable(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("table.npz");
    SAMPLE.save(file);
    assertThatThrownBy(
            () ->
                AtomicFile.write(
                    file,
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("No space left on device");
                    }))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll("table.npz", "No space left", "free some space");
    assertSame(BarrierTable.load(file), SAMPLE);
    assertThat(folder.toFile().list()).containsExactly("table.npz");
  }

  @Test
  void savingThroughALinkKeepsTheLink(@TempDir Path folder) throws IOException {
    Path target = Files.writeString(folder.resolve("target.npz"), "old");
    Path link = Files.createSymbolicLink(folder.resolve("link.npz"), target);
    SAMPLE.save(link);
    assertThat(link).isSymbolicLink();
    assertSame(BarrierTable.load(target), SAMPLE);
  }

  @Test
  void aBadPathIsExplained(@TempDir Path folder) {
    assertThatThrownBy(() -> SAMPLE.save(folder.resolve("no/table.npz")))
        .hasMessageContaining("folder does not exist");
    assertThatThrownBy(() -> SAMPLE.save(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> BarrierTable.load(folder.resolve("none.npz")))
        .hasMessageContainingAll("none.npz", "no such file");
    assertThatThrownBy(() -> BarrierTable.load(folder)).hasMessageContaining("not a regular file");
  }
}
