package foreguard.internal.c;

import foreguard.runtime.internal.measured.Curve;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.Measured;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The maps and lookups that the expressions call, numbered as they are first met. */
final class Callees {
  private final List<Measured> used = new ArrayList<>();

  /** Returns a call of a value or a bound, with a %s for each argument. */
  String call(Measured function, String kind) {
    if (!used.contains(function)) {
      used.add(function);
    }
    int number = used.indexOf(function);
    return function instanceof Curve curve
        ? "curve%s(kCurve%s, %s, %%s)".formatted(kind, number, curve.xs().length)
        : "map%s(&kMap%s, kWords%s, %%s, %%s)".formatted(kind, number, number);
  }

  /** Returns a call of the roughness of one that is used, likewise. */
  String roughness(Measured function) {
    return function instanceof Curve
        ? call(function, "Roughness")
        : "mapRoughness(&kMap%s, %%s, %%s, pairs)".formatted(used.indexOf(function));
  }

  long bytes() {
    return used.stream()
        .mapToLong(
            function ->
                function instanceof DistanceMap map
                    ? (long) Integer.BYTES * map.inCells().words().length
                    : 2L * Double.BYTES * ((Curve) function).xs().length)
        .sum();
  }

  void write(Appendable out) throws IOException {
    for (int number = 0; number < used.size(); number++) {
      if (used.get(number) instanceof DistanceMap map) {
        write(out, number, map);
      } else {
        write(out, number, (Curve) used.get(number));
      }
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
