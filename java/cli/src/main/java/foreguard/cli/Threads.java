package foreguard.cli;

import foreguard.runtime.InvalidInputException;
import picocli.CommandLine.Option;

/** The {@code --threads} option. */
final class Threads {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many threads to use; by default, one a core. The result is the same.")
  private int count = Runtime.getRuntime().availableProcessors();

  int count() {
    if (count < 1) {
      throw new InvalidInputException("--threads " + count + ": give a number of at least 1.");
    }
    return count;
  }
}
