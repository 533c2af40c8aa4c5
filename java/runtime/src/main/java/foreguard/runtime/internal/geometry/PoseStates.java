package foreguard.runtime.internal.geometry;

import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The names of the states that turn with an obstacle.
 *
 * @param pairs the position's x and y, then those of each other vector
 */
public record PoseStates(List<String> pairs, Optional<String> heading) {
  /** Checks that the names come in pairs, and differ. */
  public PoseStates {
    pairs = List.copyOf(pairs);
    if (pairs.isEmpty()
        || pairs.size() % 2 != 0
        || Set.copyOf(pairs).size() < pairs.size()
        || heading.filter(pairs::contains).isPresent()) {
      throw new InvalidInputException(
          "the pose names the states %s; name x, y and whole vectors, and each state once"
              .formatted(names(pairs, heading)));
    }
  }

  /** Returns all the names. */
  public List<String> names() {
    return names(pairs, heading);
  }

  private static List<String> names(List<String> pairs, Optional<String> heading) {
    List<String> names = new ArrayList<>(pairs);
    heading.ifPresent(names::add);
    return names;
  }
}
