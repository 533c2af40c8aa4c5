package foreguard.internal.output;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * Names the columns that Foreguard adds to a CSV file. States and inputs keep their own names, so
 * that the file is a points file, and an added column gives way to them.
 */
public final class Columns {
  private final Set<String> taken;

  /** Takes the names of the states and inputs that have columns. */
  public Columns(Collection<String> names) {
    taken = new HashSet<>(names);
  }

  /** Returns the usual name, with as many underscores after it as make it new. */
  public String add(String usual) {
    var name = new StringBuilder(usual);
    while (!taken.add(name.toString())) {
      name.append('_');
    }
    return name.toString();
  }
}
