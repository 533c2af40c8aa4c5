package foreguard.simulation;

import static foreguard.simulation.Values.entry;
import static foreguard.simulation.Values.notNegative;
import static foreguard.simulation.Values.positive;

import foreguard.Model;
import foreguard.OnlineFilter;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.SafetyFilter;
import java.util.List;
import java.util.Optional;

/** The {@code filter} section of a scenario. What it leaves out has the filter's own default. */
record FilterSettings(
    Optional<Double> slope,
    Optional<Double> margin,
    Optional<Double> lookahead,
    Optional<List<Double>> weights,
    Optional<Boolean> plans,
    Optional<Double> delay,
    Optional<Boolean> online,
    Optional<Integer> budget) {
  private static final int MAX_PERIODS_OF_DELAY = 10_000;
  private static final List<String> KEYS =
      List.of("slope", "margin", "weights", "lookahead", "plans", "delay", "online", "budget");

  static FilterSettings read(Optional<YamlNode> section, Model model, double period, Scope scope) {
    Optional<Fields> given = section.map(node -> new Fields(node, KEYS));
    List<String> inputs = model.inputNames();
    return new FilterSettings(
        entry(given, "slope").map(node -> positive(node, scope)),
        entry(given, "margin").map(node -> notNegative(node, scope)),
        entry(given, "lookahead").map(node -> positive(node, scope)),
        entry(given, "weights")
            .map(all -> Values.each(all, "input", inputs, "weight", 1, n -> positive(n, scope))),
        entry(given, "plans").map(YamlNode::bool),
        entry(given, "delay").map(node -> delay(node, period, scope)),
        entry(given, "online").map(YamlNode::bool),
        entry(given, "budget").map(node -> budget(node, scope)));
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
    double delay = notNegative(node, scope);
    if (delay > MAX_PERIODS_OF_DELAY * period) {
      throw node.error("the delay is over the limit of 10,000 periods; shorten it");
    }
    return delay;
  }

  SafetyFilter.Builder applyTo(SafetyFilter.Builder filter) {
    plans.ifPresent(filter::plans);
    return applyShared(filter);
  }

  OnlineFilter.Builder applyOnline(OnlineFilter.Builder filter) {
    budget.ifPresent(filter::budget);
    return applyShared(filter);
  }

  private <B extends FilterBuilder<B>> B applyShared(B filter) {
    slope.ifPresent(filter::slope);
    margin.ifPresent(filter::margin);
    lookahead.ifPresent(filter::lookahead);
    weights.ifPresent(all -> filter.weights(all.stream().mapToDouble(w -> w).toArray()));
    delay.ifPresent(filter::delay);
    return filter;
  }
}
