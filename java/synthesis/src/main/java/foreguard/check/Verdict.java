package foreguard.check;

import java.util.Locale;

/** The outcome of a check, from best to worst. */
public enum Verdict {
  /** No sample showed a fault. */
  PASS,
  /** The result can be used, with the care that the finding describes. */
  WARN,
  /** A sample breaks an assumption of the method, or contradicts the table. */
  FAIL;

  /** Returns the name in lower case. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
