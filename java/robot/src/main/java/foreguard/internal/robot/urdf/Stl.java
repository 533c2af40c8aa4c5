package foreguard.internal.robot.urdf;

import foreguard.internal.expr.Names;
import foreguard.internal.file.TextFile;
import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Vec;
import foreguard.runtime.InvalidInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.StringTokenizer;

/** Reads STL meshes. A binary one may begin with "solid" too, so its length tells it from text. */
final class Stl {
  private static final int HEADER_BYTES = 84;
  private static final int TRIANGLE_BYTES = 50;

  private Stl() {}

  static Mesh read(byte[] bytes) {
    var buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long count = bytes.length < HEADER_BYTES ? 0 : Integer.toUnsignedLong(buffer.getInt(80));
    long spare = bytes.length - HEADER_BYTES - TRIANGLE_BYTES * count;
    return spare >= 0 && spare < TRIANGLE_BYTES ? binary(buffer) : text(TextFile.decode(bytes));
  }

  private static Mesh binary(ByteBuffer buffer) {
    var mesh = new Mesh.Builder();
    for (int at = HEADER_BYTES; at + TRIANGLE_BYTES <= buffer.limit(); at += TRIANGLE_BYTES) {
      mesh.polygon(
          List.of(vertex(buffer, at + 12), vertex(buffer, at + 24), vertex(buffer, at + 36)));
    }
    return mesh.build();
  }

  private static Vec vertex(ByteBuffer buffer, int at) {
    return new Vec(buffer.getFloat(at), buffer.getFloat(at + 4), buffer.getFloat(at + 8));
  }

  private static Mesh text(String text) {
    var mesh = new Mesh.Builder();
    List<Vec> facet = new ArrayList<>();
    boolean ended = false;
    int number = 0;
    for (String line : text.lines().toList()) {
      number++;
      var words = new StringTokenizer(line);
      switch (words.hasMoreTokens() ? words.nextToken().toLowerCase(Locale.ROOT) : "") {
        case "vertex" -> {
          facet.add(vertex(words, line, number));
          ended = false;
        }
        case "endloop" -> {
          if (facet.size() < 3) {
            throw new InvalidInputException(
                "the facet at line " + number + " lacks a vertex. Export the mesh again.");
          }
          mesh.polygon(facet);
          facet.clear();
        }
        case "endsolid", "end" -> ended = facet.isEmpty();
        default -> {}
      }
    }
    if (!ended) {
      throw new InvalidInputException("it is cut short, or is not STL. Export the mesh again.");
    }
    return mesh.build();
  }

  private static Vec vertex(StringTokenizer words, String line, int number) {
    try {
      return new Vec(
          Double.parseDouble(words.nextToken()),
          Double.parseDouble(words.nextToken()),
          Double.parseDouble(words.nextToken()));
    } catch (NumberFormatException | NoSuchElementException e) {
      throw new InvalidInputException(
          "line %s is %s. Write three numbers such as -0.25."
              .formatted(number, Names.quote(line.strip())),
          e);
    }
  }
}
