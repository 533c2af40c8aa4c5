package foreguard.runtime.internal.storage;

import static foreguard.runtime.internal.storage.Archives.SAMPLE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.ClosedForms;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.table.TableBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedTableTest {
  private Path file = Path.of("");
  private Map<String, byte[]> entries = Map.of();

  @BeforeEach
  void takeTheSampleApart(@TempDir Path folder) throws IOException {
    file = folder.resolve("damaged.npz");
    entries = Archives.entries(SAMPLE);
  }

  private void assertRefused(String... words) {
    assertThatThrownBy(() -> BarrierTable.load(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("damaged.npz")
        .hasMessageContainingAll(words);
  }

  /** Returns the last bytes of an array, to be overwritten. */
  private ByteBuffer tail(String array, int bytes) {
    byte[] entry = Objects.requireNonNull(entries.get(array + ".npy"));
    return ByteBuffer.wrap(entry, entry.length - bytes, bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void assertEntriesRefused(String... words) throws IOException {
    Archives.pack(entries, file);
    assertRefused(words);
  }

  @Test
  void aCutOffFile() throws IOException {
    byte[] whole = Archives.bytes(SAMPLE);
    for (int length = 0; length < whole.length; length += 37) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertRefused("cut off", "synthesize it again");
    }
  }

  @Test
  void aNewerFormat() throws IOException {
    tail("format_version", 4).putInt(5);
    entries.remove("values.npy");
    assertEntriesRefused("version is 5", "upgrade");
  }

  @Test
  void aHeaderThatClaimsAHugeArray() throws IOException {
    entries.put("values.npy", NpyHeader.of('f', 8, 1000, 1000, 1000).toBytes());
    assertEntriesRefused("'values' claims the shape [1000, 1000, 1000]");
    entries.put("values.npy", NpyHeader.of('f', 8, 1L << 62, 4, 1).toBytes());
    assertEntriesRefused("'values' claims the shape");
  }

  @Test
  void aValueThatIsNan() throws IOException {
    tail("values", 8).putDouble(Double.NaN);
    assertEntriesRefused("NaN at [1.0, 1.0, 4.0]");
  }

  @Test
  void aValueWhereTheStatusSaysThereIsNone() throws IOException {
    tail("status", 1).put((byte) 5);
    assertEntriesRefused("says unreachable");
  }

  @Test
  void periodicEndsThatDiffer() throws IOException {
    tail("values", 8).putDouble(7);
    assertEntriesRefused("periodic");
  }

  @Test
  void anUnevenAxis() throws IOException {
    tail("axis_1", 16).putDouble(0.1);
    assertEntriesRefused("'axis_1' is not evenly spaced");
  }

  @Test
  void aPartOfTheSystem() throws IOException {
    entries.remove("input_constraints_code.npy");
    assertEntriesRefused("'input_constraints_code' is missing");
  }

  @Test
  void aChangedByteIsRefusedOrChangesNothing() throws IOException {
    byte[] whole = Archives.bytes(SAMPLE);
    var random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      byte[] changed = whole.clone();
      changed[random.nextInt(whole.length)] = (byte) random.nextInt();
      Files.write(file, changed);
      try {
        Archives.assertSame(BarrierTable.load(file), SAMPLE);
      } catch (InvalidInputException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1500);
  }

  @Test
  void garbageUnderARightChecksumIsRefusedOrGivesAUsableTable() throws IOException {
    var random = new Random(2);
    List<String> names = List.copyOf(entries.keySet());
    byte[] likely = "0123456789,()<>|USfiub \0\1\177".getBytes(UTF_8);
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      String name = names.get(random.nextInt(names.size()));
      byte[] original = Objects.requireNonNull(entries.get(name));
      int lengthChange = random.nextInt(8) == 0 ? random.nextInt(40) - 20 : 0;
      byte[] changed = Arrays.copyOf(original, original.length + lengthChange);
      for (int i = random.nextInt(3); i >= 0; i--) {
        changed[random.nextInt(changed.length)] =
            random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
      }
      entries.put(name, changed);
      Archives.pack(entries, file);
      entries.put(name, original);
      try {
        BarrierTable table = BarrierTable.load(file);
        assertThat(table.value(1, 0, 1)).isNotNaN();
        table.newDynamics().evaluate(new double[3], new double[1], new double[3]);
      } catch (InvalidInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 1499);
  }

  @Test
  void aTableLargerThanTheHeap() throws IOException, InterruptedException {
    new TableBuilder(ClosedForms.grid(Axis.of(0, 1, 2000), Axis.of(0, 1, 1000)))
        .build("", Optional.empty(), Geometry.PLAIN)
        .save(file);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Process loader =
        new ProcessBuilder(java, "-Xmx16m", "-cp", classPath, Load.class.getName(), file.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(loader.getInputStream().readAllBytes(), UTF_8))
        .contains("InvalidInputException", "2,000,000 nodes needs 18 MB", "-Xmx")
        .doesNotContain("OutOfMemoryError");
    assertThat(loader.waitFor()).isNotZero();
  }

  /** Loads a table in a JVM of its own. */
  public static final class Load {
    private Load() {}

    public static void main(String[] arguments) throws IOException {
      System.out.println(BarrierTable.load(Path.of(arguments[0])));
    }
  }
}
