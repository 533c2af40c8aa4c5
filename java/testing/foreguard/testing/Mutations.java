package foreguard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/** Damages a valid file in a way that a seed fixes, for fuzzing its reader. */
public final class Mutations {
  private static final List<String> SPLICES =
      List.of(
          ",", ";", "\t", " ", "\n", "\r", "\"", "'", "#", "[", "]", "{", "}", ":", "- ", "-", ".",
          "e", "0", "1e999", "1e-999", "NaN", "null", "−", "\0", "&a ", "*a", "t", "/0", "(", "[]");

  private Mutations() {}

  /** Writes the text with one to three cuts, copies, insertions or changed bytes. */
  public static Path write(Path file, String valid, long seed) throws IOException {
    // A file that is overwritten in place is flushed to the disk, which is slow.
    Files.deleteIfExists(file);
    return Files.write(file, damage(valid, seed));
  }

  private static byte[] damage(String valid, long seed) {
    var random = new SplittableRandom(seed);
    byte[] bytes = valid.getBytes(UTF_8);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int from = random.nextInt(bytes.length + 1);
      int to = Math.min(bytes.length, from + random.nextInt(random.nextBoolean() ? 2 : 20));
      var out = new ByteArrayOutputStream();
      out.write(bytes, 0, from);
      switch (random.nextInt(8)) {
        case 0 -> out.write(random.nextInt(256));
        case 1 -> out.write(bytes, from / 2, to - from / 2);
        case 2 -> to = random.nextBoolean() ? to : bytes.length;
        default -> out.writeBytes(SPLICES.get(random.nextInt(SPLICES.size())).getBytes(UTF_8));
      }
      out.write(bytes, to, bytes.length - to);
      bytes = out.toByteArray();
    }
    return bytes;
  }
}
