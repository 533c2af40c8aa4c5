package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A few inputs of U that are worth holding: rest, the middle, and mixes of rest and the bounds. */
final class ConstantInputs {
  private static final int MOST_MIXES = 27;
  private static final int DRAWS = 1000;

  private ConstantInputs() {}

  /** Returns the inputs, with rest first; none if U is too thin to be hit. */
  static List<double[]> of(ModelDefinition model) {
    Domain box = model.inputBox();
    var random = new SplittableRandom(1);
    double[] rest = box.nearest(new double[box.ranges().size()]);
    double[] middle = box.ranges().stream().mapToDouble(r -> (r.min() + r.max()) / 2).toArray();
    List<double[]> inputs = new ArrayList<>(List.of(rest, middle));
    double mixes = Math.pow(3, rest.length);
    for (int n = 0; n < Math.min(mixes, MOST_MIXES); n++) {
      double[] input = rest.clone();
      int digits = n;
      for (int i = 0; i < input.length; i++, digits /= 3) {
        int level = mixes > MOST_MIXES ? random.nextInt(3) : digits % 3;
        input[i] = level == 0 ? rest[i] : level == 1 ? box.range(i).min() : box.range(i).max();
      }
      inputs.add(input);
    }

    TapeFunction slacks = Tapes.slacks(model.inputs(), model.inputConstraints());
    Predicate<double[]> allowed = input -> slacks.least(input) >= 0;
    Optional<double[]> inside =
        Stream.concat(inputs.stream(), Stream.generate(() -> box.sample(random)).limit(DRAWS))
            .filter(allowed)
            .findFirst();
    return IntStream.range(0, inside.isPresent() ? inputs.size() : 0)
        .filter(n -> inputs.stream().limit(n).noneMatch(u -> Arrays.equals(u, inputs.get(n))))
        .mapToObj(inputs::get)
        .map(u -> allowed.test(u) ? u : Domain.lastInside(inside.orElseThrow(), u, allowed))
        .toList();
  }
}
