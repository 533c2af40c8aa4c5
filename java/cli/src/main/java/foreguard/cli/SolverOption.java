package foreguard.cli;

import foreguard.internal.assumption.NoTerminalSet;
import java.util.Map;
import picocli.CommandLine.Option;

/** The {@code --no-solver} option. */
final class SolverOption {
  @Option(
      names = "--no-solver",
      description = "Runs the online filter on the fallback's plans alone, with no native code.")
  private boolean isOff;

  /** Returns the overrides with which to read the problem. */
  Map<String, String> after(SetOption overrides) {
    return isOff ? NoTerminalSet.after(overrides.asMap()) : overrides.asMap();
  }

  boolean isOff() {
    return isOff;
  }
}
