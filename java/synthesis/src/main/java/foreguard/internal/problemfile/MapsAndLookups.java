package foreguard.internal.problemfile;

import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.Lookups;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.YamlNode;
import foreguard.internal.file.YamlWriter;
import foreguard.internal.map.MapFile;
import foreguard.internal.map.PackedMap;
import foreguard.internal.problem.Rules;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Curve;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.Measured;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The keys {@code maps} and {@code lookups} of a problem file. */
public final class MapsAndLookups {
  private MapsAndLookups() {}

  /** Defines the functions in a scope, and returns the maps. Paths start beside {@code file}. */
  static List<DistanceMap> read(Fields top, Path file, Scope scope) {
    top.optional("maps").ifPresent(all -> all.check(() -> Limit.MAPS.check(all.children().size())));
    List<DistanceMap> maps = new ArrayList<>();
    top.section("maps")
        .forEach(
            (name, node) -> {
              node.check(() -> Names.checkFunction(name));
              DistanceMap map = map(name, node, file);
              node.check(() -> scope.define(map));
              maps.add(map);
            });
    Lookups.define(top, scope);
    return maps;
  }

  /** Reads a map from its cells, or from a path that starts beside {@code file}. */
  public static DistanceMap map(String name, YamlNode node, Path file) {
    if (node.kind() == YamlNode.Kind.MAP) {
      return PackedMap.read(name, node);
    }
    Path named = MapFile.beside(file, node);
    if (named.toString().matches("(?is).*\\.(p[bgpn]m|png|bmp|jpe?g|tiff?)")) {
      throw node.error("this is an image; name the map's YAML file, which gives its resolution");
    }
    return node.attempt(() -> MapFile.read(name, named));
  }

  /** Adds the keys for these functions to a document, in place of any that it has. */
  static void write(List<? extends Measured> functions, Map<String, Object> top) {
    Map<String, Object> maps = new LinkedHashMap<>();
    Map<String, Object> lookups = new LinkedHashMap<>();
    for (Measured function : functions) {
      if (function instanceof Curve curve) {
        lookups.put(curve.name(), new TreeMap<>(Map.of("x", curve.xs(), "y", curve.ys())));
      } else {
        maps.put(function.name(), PackedMap.write((DistanceMap) function));
      }
    }
    if (!lookups.isEmpty()) {
      top.put("lookups", lookups);
    }
    if (!maps.isEmpty()) {
      top.put("maps", maps);
    }
  }

  /** Returns a file's text with its maps' cells at the end, in place of their paths. */
  static String selfContained(ProblemFile file, List<DistanceMap> maps) {
    if (maps.isEmpty()) {
      return file.text();
    }
    Map<String, Object> top =
        new LinkedHashMap<>(new Fields(file.document(), ProblemKeys.TOP).entries());
    top.remove("maps");
    write(maps, top);
    String text = YamlWriter.document(YamlNode.of(top));
    checkSize(text, maps);
    return text;
  }

  /** Refuses a problem's text if its maps make it too large to be read back. */
  static void checkSize(String text, List<? extends Measured> functions) {
    if (functions.stream().anyMatch(DistanceMap.class::isInstance)
        && text.getBytes(UTF_8).length > Limit.FILE_SIZE.most()) {
      throw new InvalidInputException(
          "maps: with their cells the problem's text is over the limit of 2,000,000 bytes, which"
              + " holds about a million changes between free and not free along the rows; crop the"
              + " maps, or clean up their speckles");
    }
  }

  /** Refuses what a problem's text could not say. */
  static void check(List<Measured> functions) {
    Map<String, Measured> byName = new LinkedHashMap<>();
    for (Measured function : functions) {
      Rules.require(
          byName.put(function.name(), function) == null,
          function.arity() == 2 ? "maps" : "lookups",
          "two different maps or lookups are called " + function.name() + "; rename one");
    }
    long maps = functions.stream().filter(DistanceMap.class::isInstance).count();
    Rules.within("maps", Limit.MAPS, maps);
  }
}
