package foreguard.internal.problem;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Printer;
import foreguard.runtime.InvalidInputException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A map of states and inputs, for a symmetry or a reduction. What it leaves out stays as it is.
 *
 * @param images those that were given, by variable, in order
 */
public record VariableMap(Map<Node, Node> images) {
  public static final VariableMap IDENTITY = new VariableMap(Map.of());

  /** Returns a map that also takes {@code variable} to {@code image}, at the same time. */
  public VariableMap and(Node variable, Node image) {
    if (!variable.isVariable() || images.containsKey(variable)) {
      throw new InvalidInputException(
          "a symmetry cannot map "
              + Printer.describe(variable)
              + "; map only states and inputs, each once");
    }
    Map<Node, Node> extended = new LinkedHashMap<>(images);
    extended.put(variable, image);
    return new VariableMap(Collections.unmodifiableMap(extended));
  }

  /** Returns the image of a state or input. */
  public Node image(Node variable) {
    return images.getOrDefault(variable, variable);
  }

  @Override
  public String toString() {
    return images.entrySet().stream()
        .map(entry -> entry.getKey().name() + ": " + Printer.describe(entry.getValue()))
        .collect(Collectors.joining(", ", "{", "}"));
  }
}
