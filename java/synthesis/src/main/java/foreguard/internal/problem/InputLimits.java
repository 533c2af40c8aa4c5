package foreguard.internal.problem;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.SettingException;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The input set is the same in every state. A limit that is not belongs in the dynamics. */
public final class InputLimits {
  private static final String WAY_OUT =
      ". To limit an input by the state, clip it in the dynamics: in place of %1$s, write"
          + " max(LOW, min(HIGH, %1$s)), where LOW and HIGH are expressions in the states. A limit"
          + " that jumps with the sign of %2$s can use tanh(100*%2$s). Clip what you send to the"
          + " system in the same way";

  private InputLimits() {}

  /** Refuses a bound of an input that depends on a state. */
  public static void checkBound(String key, String input, Node bound, Collection<String> states) {
    refuse(key, Nodes.variables(List.of(bound)), states, input, "give a constant here");
  }

  /** Refuses an input constraint that depends on a state. */
  static void checkConstraints(ModelDefinition model) {
    List<Node> slacks = Inequality.slacks(model.inputConstraints());
    if (Collections.disjoint(Nodes.variables(slacks), model.stateNames())) {
      return;
    }
    List<String> inputs = model.inputNames();
    String fix = "use only the inputs here (" + String.join(", ", inputs) + ")";
    for (int i = 0; i < slacks.size(); i++) {
      Set<String> used = Nodes.variables(List.of(slacks.get(i)));
      String input = inputs.stream().filter(used::contains).findFirst().orElse("the input");
      refuse("input_constraints." + i, used, model.stateNames(), input, fix);
    }
  }

  private static void refuse(
      String key, Set<String> used, Collection<String> states, String input, String fix) {
    for (String name : used) {
      if (states.contains(name)) {
        throw new SettingException(
            key, "it depends on " + name + "; " + fix + WAY_OUT.formatted(input, name));
      }
    }
  }
}
