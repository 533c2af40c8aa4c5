package foreguard.check;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One line of a {@link Report}.
 *
 * @param name a stable name for the check, such as {@code horizon}
 * @param verdict the outcome
 * @param summary what was measured, in words that may change between releases
 * @param figures the measurements by stable names; one that has no finite value is left out
 * @param state the worst state found, by the states' names; empty if there is none
 * @param advice what to change; empty on a pass
 */
public record Finding(
    String name,
    Verdict verdict,
    String summary,
    Map<String, Double> figures,
    Map<String, Double> state,
    String advice) {

  /** Copies the maps, keeping their order. */
  public Finding {
    figures = Collections.unmodifiableMap(new LinkedHashMap<>(figures));
    state = Collections.unmodifiableMap(new LinkedHashMap<>(state));
  }
}
