package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import java.util.Locale;

/** The size limits of problems and their files. The grid checks its own number of nodes. */
public enum Limit {
  STATES(32, "states", "use a smaller model"),
  INPUTS(32, "inputs", "use a smaller model"),
  DISTURBANCES(10, "disturbances", "merge those that act on the same rate"),
  UNCERTAIN_CONSTANTS(32, "uncertain constants", "merge those that act alike"),
  PARAMETERS(256, "parameters", "make constants of those that never change"),
  STEPS(2_000, "steps", "use fewer steps and more substeps"),
  SUBSTEPS(256, "substeps in a step", "use more steps and fewer substeps"),
  RK4_STEPS(50_000, "RK4 steps (steps times substeps)", "use fewer steps or substeps"),
  RELATIONS(1_000, "relations", "describe the set with fewer"),
  SYMMETRIES(64, "symmetries", "list only maps that generate the others"),
  MAPS(16, "maps", "merge them into fewer"),
  CLOUDS(16, "clouds", "merge them into fewer"),
  EFFORT(1_000, "for effort", "lower it"),
  NAME_LENGTH(64, "characters in a name", "shorten it"),
  OPERATIONS(50_000, "operations in the expressions", "simplify the model"),
  DERIVATIVES(
      2_000_000,
      "for the size of one step's derivatives (its operations times (states + inputs)^2)",
      "use fewer substeps or checks, or simplify the model"),
  NESTING(200, "levels of nesting depth in an expression", "name its inner parts under let"),
  FILE_SIZE(2_000_000, "bytes of file size", "check that this is the right file"),
  YAML_VALUES(100_000, "YAML values, with aliases expanded", "use fewer values and aliases"),
  YAML_TEXT(2_000_000, "characters of YAML, with aliases expanded", "use fewer aliases"),
  YAML_ALIASES(1_000, "YAML aliases", "share expressions through let"),
  YAML_DEPTH(32, "levels of YAML nesting depth", "check the brackets and the indentation");

  private final int most;
  private final String what;
  private final String fix;

  Limit(int most, String what, String fix) {
    this.most = most;
    this.what = what;
    this.fix = fix;
  }

  /** Returns the largest amount allowed. */
  public int most() {
    return most;
  }

  /** Returns the cause and the fix for an amount that is too large. */
  public String message() {
    return String.format(Locale.ROOT, "over the limit of %,d %s; %s", most, what, fix);
  }

  /** Returns the amount, or throws {@link InvalidInputException} if it is over the limit. */
  public long check(long amount) {
    if (amount > most) {
      throw new InvalidInputException(message());
    }
    return amount;
  }
}
