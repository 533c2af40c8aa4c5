package foreguard.runtime.internal.storage;

import foreguard.runtime.internal.storage.AtomicFile.Content;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes uncompressed NumPy arrays to a zip archive whose bytes depend on the arrays alone. */
final class NpzWriter {
  private static final LocalDateTime FIXED_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);
  private static final int BLOCK_DOUBLES = 1 << 15;

  private final ZipOutputStream zip;
  private final Set<String> written = new HashSet<>();

  NpzWriter(ZipOutputStream zip) {
    this.zip = zip;
  }

  boolean has(String name) {
    return written.contains(name);
  }

  void doubles(String name, double[][] chunks, long... shape) throws IOException {
    array(
        name,
        NpyHeader.of('f', Double.BYTES, shape),
        out -> {
          for (double[] chunk : chunks) {
            writeDoubles(out, chunk);
          }
        });
  }

  void vector(String name, int length, IntToDoubleFunction element) throws IOException {
    doubles(
        name, new double[][] {IntStream.range(0, length).mapToDouble(element).toArray()}, length);
  }

  private static void writeDoubles(OutputStream out, double[] values) throws IOException {
    byte[] bytes = new byte[Double.BYTES * Math.min(values.length, BLOCK_DOUBLES)];
    for (int first = 0; first < values.length; first += BLOCK_DOUBLES) {
      int count = Math.min(values.length - first, BLOCK_DOUBLES);
      littleEndian(bytes).asDoubleBuffer().put(values, first, count);
      out.write(bytes, 0, Double.BYTES * count);
    }
  }

  /** Writes one-byte elements: kind u for numbers, b for booleans. */
  void bytes(String name, char kind, byte[][] chunks, long... shape) throws IOException {
    array(
        name,
        NpyHeader.of(kind, 1, shape),
        out -> {
          for (byte[] chunk : chunks) {
            out.write(chunk);
          }
        });
  }

  void ints(String name, int[] values, long... shape) throws IOException {
    byte[] data = new byte[Integer.BYTES * values.length];
    littleEndian(data).asIntBuffer().put(values);
    array(name, NpyHeader.of('i', Integer.BYTES, shape), out -> out.write(data));
  }

  void strings(String name, List<String> values, long... shape) throws IOException {
    List<int[]> texts = values.stream().map(text -> text.codePoints().toArray()).toList();
    int width = texts.stream().mapToInt(text -> text.length).reduce(1, Math::max);
    byte[] data = new byte[Integer.BYTES * width * texts.size()];
    for (int i = 0; i < texts.size(); i++) {
      littleEndian(data).asIntBuffer().put(i * width, texts.get(i));
    }
    array(name, NpyHeader.of('U', width, shape), out -> out.write(data));
  }

  /** An uncompressed entry needs its checksum first, so the data are produced twice. */
  private void array(String name, NpyHeader header, Content data) throws IOException {
    byte[] start = header.toBytes();
    var checksum = new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32());
    checksum.write(start);
    data.writeTo(checksum);

    var entry = new ZipEntry(name + ".npy");
    entry.setMethod(ZipEntry.STORED);
    entry.setTimeLocal(FIXED_TIME);
    entry.setSize(start.length + ((long) header.count()) * header.elementBytes());
    entry.setCrc(checksum.getChecksum().getValue());
    zip.putNextEntry(entry);
    zip.write(start);
    data.writeTo(zip);
    zip.closeEntry();
    written.add(name);
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
