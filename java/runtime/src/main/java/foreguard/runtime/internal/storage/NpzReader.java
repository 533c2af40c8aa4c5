package foreguard.runtime.internal.storage;

import foreguard.runtime.InvalidInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Reads the arrays of a {@code .npz} archive, trusting none of the sizes that it claims. */
final class NpzReader {
  /** The limit for each array that does not grow with the grid. */
  private static final long MAX_SMALL_ARRAY_BYTES = 128L << 20;

  /** The most strings in one array: names of states, inputs or statuses. */
  private static final int MAX_STRINGS = 1 << 16;

  /** No deflate stream expands by more than this. */
  private static final double MAX_EXPANSION = 1032;

  /** Takes something from the elements of an array. */
  @FunctionalInterface
  interface Decoder<T> {
    T decode(NpyStream elements) throws IOException;
  }

  private final ZipFile zip;
  private final long fileBytes;

  NpzReader(ZipFile zip, long fileBytes) {
    this.zip = zip;
    this.fileBytes = fileBytes;
  }

  boolean has(String name) {
    return zip.getEntry(name + ".npy") != null;
  }

  List<Long> shape(String name) throws IOException {
    return open(name, elements -> elements.header().shape());
  }

  /** Decodes an array. The decoder must read every element. */
  <T> T read(String name, Decoder<T> decoder) throws IOException {
    return open(
        name,
        elements -> {
          T result = decoder.decode(elements);
          elements.verify();
          return result;
        });
  }

  double[] numbers(String name) throws IOException {
    return read(
        name,
        elements -> {
          double[] values = new double[smallCount(elements)];
          for (int i = 0; i < values.length; i++) {
            values[i] = elements.nextNumber();
          }
          return values;
        });
  }

  int[] ints(String name) throws IOException {
    return read(
        name,
        elements -> {
          int[] values = new int[smallCount(elements)];
          for (int i = 0; i < values.length; i++) {
            values[i] = elements.nextInt();
          }
          return values;
        });
  }

  List<String> strings(String name) throws IOException {
    return read(
        name,
        elements -> {
          int count = smallCount(elements);
          if (count > MAX_STRINGS) {
            throw new InvalidInputException("is over the limit of " + MAX_STRINGS + " strings");
          }
          var values = new ArrayList<String>();
          while (values.size() < count) {
            values.add(elements.nextString());
          }
          return values;
        });
  }

  double number(String name) throws IOException {
    return read(name, elements -> single(elements).nextNumber());
  }

  int integer(String name) throws IOException {
    return read(name, elements -> single(elements).nextInt());
  }

  String string(String name) throws IOException {
    return read(name, elements -> single(elements).nextString());
  }

  private static NpyStream single(NpyStream elements) {
    if (smallCount(elements) != 1) {
      throw new InvalidInputException("has " + elements.count() + " entries instead of one");
    }
    return elements;
  }

  private static int smallCount(NpyStream elements) {
    NpyHeader header = elements.header();
    if (header.count() * Math.max(Integer.BYTES, header.elementBytes()) > MAX_SMALL_ARRAY_BYTES) {
      throw new InvalidInputException(
          "is over the limit of " + (MAX_SMALL_ARRAY_BYTES >> 20) + " MB");
    }
    if (header.fortranOrder() && header.shape().size() > 1) {
      throw new InvalidInputException("is not in C order");
    }
    return (int) elements.count();
  }

  private <T> T open(String name, Decoder<T> decoder) throws IOException {
    ZipEntry entry = zip.getEntry(name + ".npy");
    if (entry == null) {
      throw new InvalidInputException("the array '" + name + "' is missing");
    }
    double expansion = entry.getMethod() == ZipEntry.STORED ? 1 : MAX_EXPANSION;
    try (InputStream bytes = zip.getInputStream(entry)) {
      if (entry.getSize() > expansion * Math.min(entry.getCompressedSize(), fileBytes)) {
        throw new InvalidInputException(
            "claims " + entry.getSize() + " bytes, more than the file can hold");
      }
      return decoder.decode(new NpyStream(entry, bytes));
    } catch (InvalidInputException e) {
      throw new InvalidInputException("the array '" + name + "' " + e.getMessage(), e);
    } catch (ZipException | EOFException e) {
      throw new InvalidInputException("the array '" + name + "' is cut off or corrupt", e);
    }
  }
}
