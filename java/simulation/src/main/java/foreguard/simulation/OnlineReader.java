package foreguard.simulation;

import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.loop.Signal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides whether a scenario runs online, and reads what only such a scenario has. */
final class OnlineReader {
  private OnlineReader() {}

  /** The scope knows the constants and the time. */
  static Optional<OnlineSetup> read(
      Fields top, Problem problem, FilterSettings filter, Scope scope) {
    boolean needed = !problem.model().hasGrid() || problem.dependsOnTime();
    Optional<YamlNode> section = Optional.ofNullable(top.entries().get("parameters"));
    if (!filter.online().orElse(needed)) {
      refuse(
          top.optional("filter").filter(unused -> needed),
          "a problem without points, or with the time t, has no table; remove online: false");
      refuse(
          section, "a table has its parameters built in; use set, or add online: true to filter");
      refuse(
          top.optional("filter").filter(unused -> filter.budget().isPresent()),
          "only the online filter has a budget; add online: true, or remove budget");
      return Optional.empty();
    }
    refuse(top.optional("table"), "the online filter uses no table; name its problem instead");
    refuse(
        top.optional("obstacles"),
        "the online filter has no table to place; put the obstacles into the problem's constraint,"
            + " and move them with t or parameters");
    refuse(
        top.optional("filter").filter(unused -> !filter.plans().orElse(true)),
        "the online filter always holds a plan; remove plans: false");
    Map<String, Node> parameters = new LinkedHashMap<>();
    List<String> names = List.copyOf(problem.model().parameters().keySet());
    section.ifPresent(
        given ->
            new Fields(given, "parameter", names)
                .entries()
                .forEach((name, node) -> parameters.put(name, expression(node, scope))));
    return Optional.of(new OnlineSetup(problem, parameters, filter::applyOnline));
  }

  private static Node expression(YamlNode node, Scope scope) {
    Node expression = node.expression(scope);
    if (!Double.isFinite(Signal.of(expression).at(0))) {
      throw node.error("it is not finite at t = 0; give one that is defined throughout the run");
    }
    return expression;
  }

  private static void refuse(Optional<YamlNode> given, String causeAndFix) {
    if (given.isPresent()) {
      throw given.get().error(causeAndFix);
    }
  }
}
