package foreguard.runtime.internal.filter;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.Uncertainty;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Refuses a table that declares more uncertainty than a filter allows for, which would go unheeded.
 */
final class UncertaintyCover {
  private UncertaintyCover() {}

  /** Compares them by name. Each list of states is in the order of its own noise. */
  static void require(
      Optional<Uncertainty> own, List<String> states, Uncertainty added, List<String> addedStates) {
    List<InputBounds> known = own.map(bounds -> named(bounds, states)).orElse(List.of());
    for (InputBounds needed : named(added, addedStates)) {
      if (known.stream().noneMatch(bounds -> bounds.holds(needed))) {
        throw new InvalidInputException(
            "the table declares %s from %s to %s, which the filter does not allow for; build the filter from this table, or from one whose uncertainty includes it"
                .formatted(needed.name(), needed.min(), needed.max()));
      }
    }
  }

  private static List<InputBounds> named(Uncertainty declared, List<String> states) {
    List<InputBounds> all = new ArrayList<>(declared.constants());
    declared
        .delay()
        .ifPresent(bounds -> all.add(new InputBounds("a delay", bounds.min(), bounds.max())));
    for (int i = 0; i < states.size(); i++) {
      if (declared.noise().get(i) > 0) {
        all.add(new InputBounds("a noise of " + states.get(i), 0, declared.noise().get(i)));
      }
    }
    return all;
  }
}
