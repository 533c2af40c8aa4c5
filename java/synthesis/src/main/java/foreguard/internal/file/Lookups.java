package foreguard.internal.file;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Scope;
import foreguard.runtime.internal.measured.Curve;
import java.util.List;

/** The key {@code lookups} of a problem file, which the problem's scenarios may call too. */
public final class Lookups {
  private Lookups() {}

  /** Defines each lookup of a problem's document in a scope, which knows its constants. */
  public static void define(Fields top, Scope scope) {
    top.section("lookups")
        .forEach(
            (name, node) -> {
              Curve curve = curve(name, node, scope);
              node.check(() -> scope.define(curve));
            });
  }

  private static Curve curve(String name, YamlNode node, Scope scope) {
    Fields fields = new Fields(node, List.of("x", "y"));
    double[] x = fields.required("x").items().stream().mapToDouble(n -> n.number(scope)).toArray();
    double[] y = fields.required("y").items().stream().mapToDouble(n -> n.number(scope)).toArray();
    return node.attempt(() -> new Curve(Names.checkFunction(name), x, y));
  }
}
