package foreguard.internal.map;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.Yaml;
import foreguard.internal.file.YamlNode;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.MapFrame;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads the YAML file of a ROS map, and the image that it names. */
public final class MapFile {
  private static final List<String> KEYS =
      List.of("image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode");

  private MapFile() {}

  /** Reads a map. Like map_server, it ignores the keys that other tools add. */
  public static DistanceMap read(String name, Path file) {
    YamlNode root = Yaml.load(file);
    List<String> known = new ArrayList<>(KEYS);
    root.entries().keySet().stream()
        .filter(key -> Names.match(key, KEYS).isEmpty())
        .forEach(known::add);
    Fields top = new Fields(root, known);
    YamlNode image = top.required("image");
    MapFrame frame = frame(top);
    PixelThresholds thresholds = thresholds(top);
    Path pixels = beside(file, image);
    return new DistanceMap(name, image.attempt(() -> MapImage.read(pixels, thresholds)), frame);
  }

  /** Returns the path that a file names. One saved on Windows has backslashes. */
  public static Path beside(Path file, YamlNode named) {
    try {
      return file.resolveSibling(named.text().strip().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw named.error("this is not a path here (" + e.getReason() + "); rename the file");
    }
  }

  static MapFrame frame(Fields top) {
    YamlNode origin = top.required("origin");
    double[] pose = origin.items().stream().mapToDouble(MapFile::number).toArray();
    if (pose.length != 3) {
      throw origin.error("give three numbers, [x, y, yaw], with decimal points");
    }
    YamlNode resolution = top.required("resolution");
    double side = number(resolution);
    return resolution.attempt(() -> new MapFrame(side, pose[0], pose[1], pose[2]));
  }

  private static PixelThresholds thresholds(Fields top) {
    PixelThresholds.Mode mode =
        top.optional("mode")
            .map(
                node ->
                    PixelThresholds.Mode.valueOf(
                        node.choice(List.of("trinary", "scale", "raw")).toUpperCase(Locale.ROOT)))
            .orElse(PixelThresholds.Mode.TRINARY);
    YamlNode negate = top.required("negate");
    if (mode == PixelThresholds.Mode.RAW && negate.bool()) {
      throw negate.error(
          "ROS 1 negates a raw map and ROS 2 does not; write negate: 0, with 0 for a free pixel");
    }
    return new PixelThresholds(
        mode,
        negate.bool(),
        threshold(top.required("free_thresh")),
        threshold(top.required("occupied_thresh")));
  }

  private static double threshold(YamlNode node) {
    double value = number(node);
    if (value < 0 || value > 1) {
      throw node.error("it is " + node.text() + "; give a probability from 0 to 1");
    }
    return value;
  }

  private static double number(YamlNode node) {
    return node.number(new Scope());
  }
}
