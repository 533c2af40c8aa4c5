package foreguard.internal.points;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;

/** Matches a name as someone typed it with the names of the states. */
public final class StateNames {
  private StateNames() {}

  /** Returns the state spelled exactly so, or else all that differ only in case or Unicode form. */
  public static List<String> match(String typed, List<String> states) {
    if (states.contains(typed)) {
      return List.of(typed);
    }
    String folded = fold(typed);
    return states.stream().filter(state -> fold(state).equals(folded)).toList();
  }

  private static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }
}
