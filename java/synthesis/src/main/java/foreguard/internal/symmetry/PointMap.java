package foreguard.internal.symmetry;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.VariableMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A map of a model's states and inputs, given by the image of each. */
record PointMap(ModelDefinition model, List<Node> states, List<Node> inputs) {
  static PointMap of(ModelDefinition model, VariableMap symmetry) {
    return new PointMap(
        model,
        model.states().stream().map(symmetry::image).toList(),
        model.inputs().stream().map(symmetry::image).toList());
  }

  /** Returns seeded points of these variables. Paths leave the domain, so half lie more widely. */
  static List<double[]> samples(ModelDefinition model, int count) {
    var random = new SplittableRandom(count);
    Domain states = model.stateBox();
    List<Domain.Range> inputs = model.inputBox().ranges();
    Domain within = states.scaled(1).plus(inputs);
    Domain wider = states.scaled(3).plus(inputs);
    return IntStream.range(0, count)
        .mapToObj(n -> (n < count / 2 ? within : wider).sample(random))
        .toList();
  }

  List<Node> images() {
    return Stream.concat(states.stream(), inputs.stream()).toList();
  }

  /** Returns the images of the inputs when this map follows one that gives these images. */
  List<Node> inputsAfter(List<Node> earlier) {
    Map<Node, Node> bindings = new HashMap<>();
    for (int i = 0; i < earlier.size(); i++) {
      bindings.put(model.inputs().get(i), earlier.get(i));
    }
    return Nodes.substitute(inputs, bindings);
  }
}
