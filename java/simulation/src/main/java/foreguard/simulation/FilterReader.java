package foreguard.simulation;

import static foreguard.simulation.Values.refuse;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.CloudSensor;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.loop.Signal;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.SafetyFilter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads the {@code filter} and {@code parameters} sections. What is left out has its default. */
final class FilterReader {
  private static final int MAX_PERIODS_OF_DELAY = 10_000;
  private static final List<String> KEYS =
      List.of(
          "slope",
          "margin",
          "weights",
          "lookahead",
          "plans",
          "delay",
          "recover",
          "watch",
          "online",
          "solver",
          "budget");

  final boolean plans;
  final boolean watches;
  private final Fields top;
  private final Optional<Fields> given;
  private final Optional<Boolean> online;
  private final Optional<Integer> budget;

  /** The settings that both kinds of filter have. */
  private final List<Consumer<FilterBuilder<?>>> shared = new ArrayList<>();

  FilterReader(Fields top, List<String> inputs, double period, Scope scope) {
    this.top = top;
    given = top.optional("filter").map(node -> new Fields(node, KEYS));
    Function<YamlNode, Double> positive = node -> Values.positive(node, scope);
    read("slope", positive, FilterBuilder::slope);
    read("margin", node -> Values.notNegative(node, scope), FilterBuilder::margin);
    read("lookahead", positive, FilterBuilder::lookahead);
    read(
        "weights",
        all -> Values.each(all, "input", inputs, "weight", 1, positive),
        (filter, all) -> filter.weights(all.stream().mapToDouble(w -> w).toArray()));
    plans = Values.entry(given, "plans").map(YamlNode::bool).orElse(true);
    read("delay", node -> delay(node, period, scope), FilterBuilder::delay);
    read("recover", YamlNode::bool, FilterBuilder::recover);
    read("watch", YamlNode::bool, FilterBuilder::watch);
    watches = Values.entry(given, "watch").map(YamlNode::bool).orElse(true);
    online = Values.entry(given, "online").map(YamlNode::bool);
    budget = Values.entry(given, "budget").map(node -> budget(node, scope));
  }

  /** Returns what a scenario says of the solver. Its problem is read accordingly. */
  static Optional<Boolean> solver(Fields top) {
    return Values.entry(top.optional("filter").map(node -> new Fields(node, KEYS)), "solver")
        .map(YamlNode::bool);
  }

  SafetyFilter.Builder applyTo(SafetyFilter.Builder filter) {
    shared.forEach(setting -> setting.accept(filter));
    return plans ? filter : filter.plans(false);
  }

  /** Decides whether the scenario runs online. The scope knows the constants and the time. */
  Optional<OnlineSetup> online(Problem problem, Scope scope, List<CloudSensor> sensors) {
    boolean needed = LoopSpec.needsOnline(problem);
    Optional<YamlNode> section = Optional.ofNullable(top.entries().get("parameters"));
    if (!online.orElse(needed)) {
      refuse(
          top.optional("filter").filter(unused -> needed),
          NoTerminalSet.isIn(problem.definition())
              ? "without the solver there is no table; remove online: false"
              : "a problem without points, or with clouds or the time t, has no table; remove online: false");
      refuse(
          section, "a table has its parameters built in; use set, or add online: true to filter");
      refuse(
          top.optional("filter").filter(unused -> budget.isPresent()),
          "only the online filter has a budget; add online: true, or remove budget");
      return Optional.empty();
    }
    refuse(
        top.optional("filter")
            .filter(
                unused -> solver(top).orElse(false) && NoTerminalSet.isIn(problem.definition())),
        "the solver is switched off, or the problem has terminal: none; remove solver: true");
    refuse(top.optional("table"), "the online filter uses no table; name its problem instead");
    refuse(
        top.optional("obstacles"),
        "the online filter has no table to place; put the obstacles into the problem's constraint,"
            + " and move them with t or parameters");
    refuse(
        top.optional("filter").filter(unused -> !plans),
        "the online filter always holds a plan; remove plans: false");
    Map<String, Node> parameters = new LinkedHashMap<>();
    List<String> names = List.copyOf(problem.model().parameters().keySet());
    section.ifPresent(
        given ->
            new Fields(given, "parameter", names)
                .entries()
                .forEach((name, node) -> parameters.put(name, expression(node, scope))));
    return Optional.of(new OnlineSetup(problem, parameters, this::applyOnline, sensors));
  }

  private OnlineFilter.Builder applyOnline(OnlineFilter.Builder filter) {
    shared.forEach(setting -> setting.accept(filter));
    return budget.map(filter::budget).orElse(filter);
  }

  private <T> void read(
      String key, Function<YamlNode, T> reader, BiConsumer<FilterBuilder<?>, T> setter) {
    Values.entry(given, key)
        .map(reader)
        .ifPresent(value -> shared.add(filter -> setter.accept(filter, value)));
  }

  private static int budget(YamlNode node, Scope scope) {
    int iterations = node.integer(scope);
    if (iterations < 1) {
      throw node.error("a step needs an iteration; give at least 1");
    }
    return iterations;
  }

  /** The filter would refuse a longer one too, but only once the table is there. */
  private static double delay(YamlNode node, double period, Scope scope) {
    double delay = Values.notNegative(node, scope);
    if (delay > MAX_PERIODS_OF_DELAY * period) {
      throw node.error("the delay is over the limit of 10,000 periods; shorten it");
    }
    return delay;
  }

  private static Node expression(YamlNode node, Scope scope) {
    Node expression = node.expression(scope);
    if (!Double.isFinite(Signal.of(expression).at(0))) {
      throw node.error("it is not finite at t = 0; give one that is defined throughout the run");
    }
    return expression;
  }
}
