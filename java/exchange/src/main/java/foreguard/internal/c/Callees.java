package foreguard.internal.c;

import foreguard.runtime.internal.measured.Curve;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.Measured;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The maps and lookups that the expressions call, numbered as they are first met. */
final class Callees {
  private final List<Measured> used;
  private final boolean isLive;
  private boolean hasWalls;

  /** Takes whether maps are read from the filter, where they can be replaced. */
  Callees(boolean isLive) {
    this(new ArrayList<>(), isLive);
  }

  private Callees(List<Measured> used, boolean isLive) {
    this.used = used;
    this.isLive = isLive;
  }

  /** Returns the same callees, for a function that has no filter. */
  Callees fixed() {
    return new Callees(used, false);
  }

  List<DistanceMap> maps() {
    return used.stream()
        .filter(DistanceMap.class::isInstance)
        .map(DistanceMap.class::cast)
        .toList();
  }

  private int numberOf(Measured function) {
    if (!used.contains(function)) {
      used.add(function);
    }
    return function instanceof DistanceMap map ? maps().indexOf(map) : used.indexOf(function);
  }

  /** Returns the number of a map whose walls are needed. All maps then have theirs. */
  int withWalls(DistanceMap map) {
    hasWalls = true;
    return numberOf(map);
  }

  /** Returns a call of a value or a bound, with a %s for each argument. */
  String call(Measured function, String kind) {
    int number = numberOf(function);
    if (function instanceof Curve curve) {
      return "curve%s(kCurve%s, %s, %%s)".formatted(kind, number, curve.xs().length);
    }
    String words = (isLive ? "filter->maps[%s].words" : "kWords%s").formatted(number);
    return "map%s(%s, %s, %%s, %%s)".formatted(kind, frame(number), words);
  }

  /** Returns a call of the roughness of one, likewise. */
  String roughness(Measured function) {
    return function instanceof Curve
        ? call(function, "Roughness")
        : "mapRoughness(%s, %%s, %%s, pairs)".formatted(frame(numberOf(function)));
  }

  private String frame(int number) {
    return (isLive ? "&filter->maps[%s].frame" : "&kMap%s").formatted(number);
  }

  long bytes() {
    return used.stream()
        .mapToLong(
            function ->
                function instanceof DistanceMap map
                    ? (long) Integer.BYTES * map.inCells().words().length
                        + (hasWalls ? CWalls.bytes(map.walls().size()) : 0)
                    : 2L * Double.BYTES * ((Curve) function).xs().length)
        .sum();
  }

  void write(Appendable out) throws IOException {
    for (int number = 0; number < used.size(); number++) {
      if (used.get(number) instanceof DistanceMap map) {
        write(out, numberOf(map), map);
      } else {
        write(out, number, (Curve) used.get(number));
      }
    }
  }

  /** Writes any walls, and the function that gives a filter the problem's own maps. */
  void writeUsualMaps(Appendable out, int axes) throws IOException {
    var body = new StringBuilder();
    for (DistanceMap map : maps()) {
      int k = numberOf(map);
      String tree = "NULL, NULL, 0, 0";
      if (hasWalls) {
        var walls = new CWalls(map.walls(), axes);
        walls.write(out, k);
        tree = "kWalls%s, kWallBoxes%s, %s, %s".formatted(k, k, walls.count, walls.depth);
      }
      body.append(
          "  const WholeMap map%1$s = {kMap%1$s, {%2$s}, kWords%1$s, NULL};\n".formatted(k, tree));
      body.append("  filter->maps[%1$s] = map%1$s;\n".formatted(k));
    }
    if (!body.isEmpty()) {
      Literals.define(out, "bool kMeasuresWalls", hasWalls);
      out.append("static void setUsualMaps(Filter* filter) {\n").append(body).append("}\n");
    }
  }

  private static void write(Appendable out, int number, Curve curve) throws IOException {
    double[] xs = curve.xs();
    double[] ys = curve.ys();
    String declaration = "double kCurve" + number + "[][2]";
    Literals.array(out, declaration, xs.length, i -> Literals.list(xs[(int) i], ys[(int) i]));
  }

  private static void write(Appendable out, int number, DistanceMap map) throws IOException {
    out.append(
        "static const Map kMap%s = {%s, %s, %s, %s, %s, %s, %s};\n"
            .formatted(
                number,
                map.frame().x(),
                map.frame().y(),
                map.cos(),
                map.sin(),
                map.frame().resolution(),
                map.cells().width(),
                map.cells().height()));
    int[] words = map.inCells().words();
    String declaration = "int32_t kWords" + number + "[]";
    Literals.array(out, declaration, words.length, i -> Integer.toString(words[(int) i]));
  }
}
