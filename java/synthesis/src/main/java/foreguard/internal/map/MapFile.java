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
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the YAML file of a ROS map, and the image that it names. */
public final class MapFile {
  private static final List<String> KEYS =
      List.of(
          "image",
          "resolution",
          "origin",
          "origin_yaw",
          "negate",
          "occupied_thresh",
          "free_thresh",
          "mode");
  private static final Pattern NOT_A_NUMBER = Pattern.compile("(?i)\\s*[-+]?\\.?nan\\s*");

  /** A smaller yaw is the rounding error of a quaternion, and moves no cell. */
  private static final double LEAST_YAW = 1e-12;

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
    MapFrame frame = withMeantYaw(frame(top), top);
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
    List<YamlNode> pose = origin.items();
    if (pose.size() != 3) {
      throw origin.error("give three numbers, [x, y, yaw], with decimal points");
    }
    YamlNode resolution = top.required("resolution");
    double side = number(resolution);
    double x = number(pose.get(0));
    double y = number(pose.get(1));
    // map_saver writes NaN for a map whose orientation was never set.
    double yaw = NOT_A_NUMBER.matcher(pose.get(2).text()).matches() ? 0 : number(pose.get(2));
    return resolution.attempt(() -> new MapFrame(side, x, y, yaw));
  }

  private static MapFrame withMeantYaw(MapFrame frame, Fields top) {
    Optional<String> meant =
        top.optional("origin_yaw").map(node -> node.choice(List.of("ignore", "apply")));
    if (meant.isEmpty() && Math.abs(frame.yaw()) >= LEAST_YAW) {
      throw top.required("origin")
          .error(
              "the yaw is not 0, and ROS's tools disagree on where such a map lies; add"
                  + " 'origin_yaw: ignore' to this file if your states come from AMCL or a costmap,"
                  + " which ignore it, or 'origin_yaw: apply' to turn the map as RViz does");
    }
    return meant.equals(Optional.of("ignore"))
        ? new MapFrame(frame.resolution(), frame.x(), frame.y(), 0)
        : frame;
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
