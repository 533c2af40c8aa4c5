package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.Measured;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The names that expressions may use. Equal subexpressions of all that is parsed in one scope are
 * one object, and count once against {@link Limit#OPERATIONS}.
 */
public final class Scope {
  private final Map<String, Node> names = new LinkedHashMap<>();
  private final Map<Node, Node> shared = new HashMap<>();
  private final Map<String, Node> fallbacks = new HashMap<>();
  private final List<Gap> gaps = new ArrayList<>();
  final Map<String, Measured> functions = new LinkedHashMap<>();
  final Map<String, Region> regions = new LinkedHashMap<>();
  private final Set<String> uncertain = new HashSet<>();
  private long operations;

  /** Creates a scope that knows only pi and deg. */
  public Scope() {}

  /** Creates a scope with these constants. */
  public Scope(Map<String, Double> constants) {
    constants.forEach((name, value) -> define(name, Node.constant(value)));
  }

  /** Defines a name, which must be new. */
  public void define(String name, Node value) {
    if (names.containsKey(name)) {
      throw new InvalidInputException(
          Names.quote(name) + " is already a constant, state, input or let; rename one");
    }
    redefine(name, value);
  }

  /** Lets expressions call a map or a lookup, whose name must be new among those. */
  public void define(Measured function) {
    if (functions.putIfAbsent(function.name(), function) != null) {
      throw new InvalidInputException(
          Names.quote(function.name()) + " is already a map or a lookup; rename one");
    }
    if (function instanceof DistanceMap map) {
      define(map.name(), new Walls(map));
    }
  }

  /** Lets a gap name a region, such as a cloud. */
  public void define(String name, Region region) {
    if (regions.putIfAbsent(name, region) != null) {
      throw new InvalidInputException(
          Names.quote(name) + " is already a map or a cloud; rename one");
    }
  }

  /** Defines a constant that stays a variable, until {@link #fix} gives it a value. */
  public void defineUncertain(String name) {
    define(name, Node.variable(name));
    uncertain.add(name);
  }

  /** Gives the uncertain constants their values from here on, in all that is defined from them. */
  public void fix(Map<String, Double> values) {
    var fixed = Nodes.withValues(List.copyOf(names.values()), values).iterator();
    names.replaceAll((name, node) -> fixed.next());
    uncertain.clear();
  }

  /** Refuses formulas that depend on an uncertain constant. */
  void requireCertain(List<Node> formulas) {
    for (String name : Nodes.variables(formulas)) {
      if (uncertain.contains(name)) {
        throw new InvalidInputException(Names.uncertain(name));
      }
    }
  }

  /** Defines a name, hiding any earlier meaning. */
  public void redefine(String name, Node value) {
    names.put(Names.check(name), value);
  }

  /** Gives a name a meaning that any definition hides, and that no message suggests. */
  public void unlessDefined(String name, Node value) {
    fallbacks.put(name, value);
  }

  /** Returns whether a name is defined or built in. */
  public boolean knows(String name) {
    return names.containsKey(name) || Names.BUILT_IN.containsKey(name);
  }

  /** Returns the gaps between shapes that have been parsed. */
  public List<Gap> gaps() {
    return List.copyOf(gaps);
  }

  /** Notes a gap, and returns its value, whose operations count like any others. */
  Node add(Gap gap) {
    gaps.add(gap);
    Nodes.postOrder(List.of(gap.value())).forEach(this::share);
    return gap.value();
  }

  Node lookUp(String name) {
    Node node = names.getOrDefault(name, fallbacks.get(name));
    if (node != null) {
      return node;
    }
    Double builtIn = Names.BUILT_IN.get(name);
    if (builtIn != null) {
      return Node.constant(builtIn);
    }
    List<String> known = new ArrayList<>(names.keySet());
    known.addAll(List.of("pi", "deg"));
    throw new InvalidInputException(Names.unknown("name", name, known));
  }

  Node share(Node node) {
    if (node.isConstant()) {
      return node;
    }
    Node earlier = shared.putIfAbsent(node, node);
    if (earlier != null) {
      return earlier;
    }
    operations += Operator.cost(node.operands().size());
    Limit.OPERATIONS.check(operations);
    return node;
  }
}
