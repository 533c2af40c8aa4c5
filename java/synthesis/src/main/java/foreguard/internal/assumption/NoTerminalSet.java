package foreguard.internal.assumption;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ProblemDefinition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What {@code terminal: none} means: an F that is empty by its form. Nothing about such a problem
 * is derived with the solver, and only the online filter without it can use the problem.
 */
public final class NoTerminalSet {
  /** The override that asks for it. */
  public static final Map<String, String> OVERRIDE = Map.of("terminal", "none");

  /** How the key is written out. */
  public static final String SPELLING = "{set: [0 >= 1]}";

  /** Its one relation. */
  public static final Inequality NEVER = Inequality.atLeast(Node.constant(0), 1);

  private NoTerminalSet() {}

  /** Returns whether these are its relations. */
  public static boolean is(List<Inequality> terminalSet) {
    return terminalSet.contains(NEVER);
  }

  /** Returns whether a problem has it. */
  public static boolean isIn(ProblemDefinition problem) {
    return is(problem.terminalSet());
  }

  /** Returns some overrides, followed by the one that asks for it. */
  public static Map<String, String> after(Map<String, String> overrides) {
    Map<String, String> all = new LinkedHashMap<>(overrides);
    all.keySet().removeAll(OVERRIDE.keySet());
    all.putAll(OVERRIDE);
    return all;
  }
}
