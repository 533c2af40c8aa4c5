package foreguard.internal.problemfile;

import foreguard.internal.expr.DeclaredCloud;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.YamlNode;
import foreguard.internal.problem.Rules;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.Measured;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The key {@code clouds} of a problem file. */
final class CloudsKey {
  private CloudsKey() {}

  /** Defines the clouds in a scope. */
  static void read(Fields top, Scope scope) {
    Rules.within("clouds", Limit.CLOUDS, top.section("clouds").size());
    top.section("clouds").forEach((name, node) -> define(name, node, scope));
  }

  private static void define(String name, YamlNode node, Scope scope) {
    var fields = new Fields(node, ProblemKeys.CLOUD);
    double maxAge = fields.required("max_age").number(scope);
    double drift = fields.optional("drift").map(value -> value.number(scope)).orElse(0.0);
    node.check(() -> scope.define(name, new DeclaredCloud(name, maxAge, drift)));
  }

  /** Returns the key's value. */
  static Map<String, Object> write(List<DeclaredCloud> clouds) {
    Map<String, Object> all = new LinkedHashMap<>();
    for (DeclaredCloud cloud : clouds) {
      all.put(
          cloud.name(), new TreeMap<>(Map.of("max_age", cloud.maxAge(), "drift", cloud.drift())));
    }
    return all;
  }

  /** Refuses what a problem's text could not say. */
  static void check(List<DeclaredCloud> clouds, List<Measured> functions) {
    Rules.within("clouds", Limit.CLOUDS, clouds.size());
    Set<String> names = new HashSet<>();
    functions.stream().filter(DistanceMap.class::isInstance).forEach(map -> names.add(map.name()));
    for (DeclaredCloud cloud : clouds) {
      Rules.require(
          names.add(cloud.name()),
          "clouds",
          "two different clouds or maps are called " + cloud.name() + "; rename one");
    }
  }
}
