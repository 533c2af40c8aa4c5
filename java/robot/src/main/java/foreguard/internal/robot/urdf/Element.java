package foreguard.internal.robot.urdf;

import foreguard.internal.expr.Names;
import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.regex.Pattern;

/** An element of an XML file, which knows its place for messages. */
final class Element {
  static final String XACRO =
      "this is a xacro file, which is a template. Expand it first:"
          + " xacro robot.urdf.xacro > robot.urdf";

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  final String tag;
  final List<Element> children = new ArrayList<>();
  final StringBuilder text = new StringBuilder();
  private final Path file;
  private final int line;
  private final Map<String, String> attributes;

  Element(Path file, int line, String tag, Map<String, String> attributes) {
    this.file = file;
    this.line = line;
    this.tag = tag;
    this.attributes = attributes;
  }

  InvalidInputException error(String causeAndFix) {
    return new InvalidInputException(file + ":" + line + ": " + causeAndFix);
  }

  List<Element> all(String childTag) {
    return children.stream().filter(child -> child.tag.equals(childTag)).toList();
  }

  Optional<Element> find(String childTag) {
    return all(childTag).stream().findFirst();
  }

  Element child(String childTag) {
    return find(childTag)
        .orElseThrow(() -> error("<%s> has no <%s>. Add one.".formatted(tag, childTag)));
  }

  /** Returns a child, or else an empty one whose attributes all take their defaults. */
  Element childOrEmpty(String childTag) {
    return find(childTag).orElseGet(() -> new Element(file, line, childTag, Map.of()));
  }

  boolean has(String name) {
    return attributes.containsKey(name);
  }

  String get(String name) {
    String value = attributes.get(name);
    if (value == null) {
      throw error("<%s> has no %s. Add %s=\"...\".".formatted(tag, name, name));
    }
    if (value.contains("${") || value.contains("$(")) {
      throw error(XACRO);
    }
    return value;
  }

  String get(String name, String otherwise) {
    return attributes.getOrDefault(name, otherwise);
  }

  double number(String name) {
    return numbers(name, get(name), 1)[0];
  }

  double number(String name, double otherwise) {
    return has(name) ? number(name) : otherwise;
  }

  /** Returns a number that cannot be negative. */
  double size(String name) {
    double size = number(name);
    if (size < 0) {
      throw error(
          "the %s of <%s> is %s. Write a number that is not negative.".formatted(name, tag, size));
    }
    return size;
  }

  Vec vector(String name) {
    return Vec.of(numbers(name, get(name), 3), 0);
  }

  Vec vector(String name, Vec otherwise) {
    return has(name) ? vector(name) : otherwise;
  }

  /** Returns the frame that a URDF's {@code <origin>} gives. */
  Transform origin() {
    Element origin = childOrEmpty("origin");
    if (origin.has("quat_xyzw")) {
      throw origin.error("quat_xyzw is not supported. Give the rotation as rpy.");
    }
    Vec angles = origin.vector("rpy", Vec.ZERO);
    Vec shift = origin.vector("xyz", Vec.ZERO);
    if (shift.length() > 1e6) {
      throw origin.error("xyz is over 1000 km away. Write it in metres.");
    }
    return Transform.shift(shift)
        .times(Transform.turn(Vec.Z, angles.z()))
        .times(Transform.turn(Vec.Y, angles.y()))
        .times(Transform.turn(Vec.X, angles.x()));
  }

  /** Returns the numbers between the tags. */
  double[] content() {
    return parse("content", text.toString());
  }

  double[] content(int count) {
    return numbers("content", text.toString(), count);
  }

  private double[] numbers(String name, String written, int count) {
    double[] numbers = parse(name, written);
    if (numbers.length != count) {
      throw error(
          "the %s of <%s> is %s. Write %s."
              .formatted(
                  name, tag, Names.quote(written), count == 1 ? "one number" : count + " numbers"));
    }
    return numbers;
  }

  private double[] parse(String name, String written) {
    var words = new StringTokenizer(written);
    var matcher = NUMBER.matcher("");
    double[] numbers = new double[words.countTokens()];
    for (int i = 0; i < numbers.length; i++) {
      String word = words.nextToken();
      numbers[i] = matcher.reset(word).matches() ? Double.parseDouble(word) : Double.NaN;
      if (!Double.isFinite(numbers[i])) {
        throw error(
            "%s in the %s of <%s> is not a finite number. Write numbers such as -0.25, with spaces between them."
                .formatted(Names.quote(word), name, tag));
      }
    }
    return numbers;
  }
}
