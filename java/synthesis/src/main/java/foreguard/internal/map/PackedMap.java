package foreguard.internal.map;

import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.runtime.internal.measured.Cells;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.MapFrame;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A map within a problem's text, which makes the text independent of any file.
 *
 * <p>The cells are taken row by row from the bottom, and {@code runs} has the lengths of their
 * runs, in turn not free and free. A length is in base 26, with a to z for its last digit and A to
 * Z for those before. Unlike a compressor's output, this is the same on every machine, so it can be
 * part of a fingerprint.
 */
public final class PackedMap {
  private static final List<String> KEYS =
      List.of("resolution", "origin", "width", "height", "runs");
  private static final int BASE = 26;
  private static final Pattern LINE = Pattern.compile(".{1,100}");

  private PackedMap() {}

  /** Returns a map's entry under the key maps. */
  public static Map<String, Object> write(DistanceMap map) {
    MapFrame frame = map.frame();
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("resolution", frame.resolution());
    entry.put("origin", List.of(frame.x(), frame.y(), frame.yaw()));
    entry.put("width", map.cells().width());
    entry.put("height", map.cells().height());
    entry.put("runs", LINE.matcher(runs(map.cells())).results().map(MatchResult::group).toList());
    return entry;
  }

  private static String runs(Cells cells) {
    var text = new StringBuilder();
    int count = cells.width() * cells.height();
    boolean free = false;
    for (int at = 0; at < count; free = !free) {
      int next = free ? cells.free().nextClearBit(at) : cells.free().nextSetBit(at);
      int length = (next < 0 ? count : next) - at;
      appendDigits(text, length, 'a');
      at += length;
    }
    return text.toString();
  }

  private static void appendDigits(StringBuilder text, int value, char zero) {
    if (value >= BASE) {
      appendDigits(text, value / BASE, 'A');
    }
    text.append((char) (zero + value % BASE));
  }

  /** Reads what {@link #write} returned. */
  public static DistanceMap read(String name, YamlNode entry) {
    if (!entry.entries().containsKey("runs")) {
      throw entry.error("give the path of a ROS map's YAML file, such as " + name + ".yaml");
    }
    Fields fields = new Fields(entry, KEYS);
    int width = fields.required("width").integer(new Scope());
    int height = fields.required("height").integer(new Scope());
    entry.check(() -> Cells.checkSize(width, height));
    BitSet free = cells(fields.required("runs"), width * height);
    return new DistanceMap(
        name, entry.attempt(() -> new Cells(width, height, free)), MapFile.frame(fields));
  }

  private static BitSet cells(YamlNode runs, int count) {
    var cells = new BitSet();
    boolean free = false;
    int at = 0;
    int length = 0;
    boolean intact = true;
    for (YamlNode line : runs.items()) {
      for (char c : line.text().toCharArray()) {
        boolean last = c >= 'a';
        int digit = c - (last ? 'a' : 'A');
        length = BASE * length + digit;
        intact &= digit >= 0 && digit < BASE && length <= count - at;
        if (intact && last) {
          cells.set(at, at + length, free);
          at += length;
          length = 0;
          free = !free;
        }
      }
    }
    if (!intact || at != count) {
      throw runs.error("they do not fill the map exactly; name the map's YAML file instead");
    }
    return cells;
  }
}
