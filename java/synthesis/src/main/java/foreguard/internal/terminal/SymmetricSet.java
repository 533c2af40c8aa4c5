package foreguard.internal.terminal;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.VariableMap;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gives a terminal set the problem's symmetries. The mirror image of a circle to the left is one to
 * the right, which is as safe, so F becomes the union of its images.
 */
final class SymmetricSet {
  private static final int SAMPLES = 64;

  /** More images than this are those of a false symmetry, or of one that is not used. */
  private static final int MOST_IMAGES = 8;

  private SymmetricSet() {}

  static List<Inequality> of(Machine machine, List<Inequality> relations) {
    var random = new SplittableRandom(1);
    List<double[]> states =
        Stream.generate(() -> machine.box.sample(random)).limit(SAMPLES).toList();
    Function<Node, double[]> sample =
        slack -> states.stream().mapToDouble(machine.compile(List.of(slack))).toArray();
    List<VariableMap> maps = machine.problem.symmetries();
    List<double[]> all = Inequality.slacks(relations).stream().map(sample).toList();
    List<Inequality> common = new ArrayList<>();
    List<Node> changed = new ArrayList<>();
    for (Inequality relation : relations) {
      if (maps.stream()
          .map(map -> Nodes.substitute(relation.slack(), map.images()))
          .allMatch(image -> isAmong(sample.apply(image), all))) {
        common.add(relation);
      } else {
        changed.add(relation.slack());
      }
    }
    if (changed.isEmpty()) {
      return relations;
    }
    List<Node> images = new ArrayList<>(List.of(Formulas.least(changed)));
    List<double[]> known = new ArrayList<>(List.of(sample.apply(images.get(0))));
    for (int n = 0; n < images.size() && n < MOST_IMAGES; n++) {
      for (VariableMap map : maps) {
        Node image = Nodes.substitute(images.get(n), map.images());
        if (!isAmong(sample.apply(image), known)) {
          images.add(image);
          known.add(sample.apply(image));
        }
      }
    }
    common.add(
        Inequality.atLeast(
            images.size() == 1 ? images.get(0) : Node.apply(Operator.MAX, images), 0));
    return images.size() > MOST_IMAGES ? relations : common;
  }

  private static boolean isAmong(double[] values, List<double[]> others) {
    return others.stream()
        .anyMatch(
            other ->
                IntStream.range(0, values.length)
                    .noneMatch(
                        i -> Math.abs(values[i] - other[i]) > 1e-9 * (1 + Math.abs(other[i]))));
  }
}
