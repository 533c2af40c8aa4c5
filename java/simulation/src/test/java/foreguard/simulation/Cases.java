package foreguard.simulation;

import foreguard.runtime.FilterStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The scenarios in the test resources, each of which is hard for a filter in its own way. */
final class Cases {
  static final Path FOLDER =
      Path.of(System.getProperty("foreguard.root"), "java/simulation/src/test/resources/cases");

  private Cases() {}

  static String text(String name) {
    try {
      return Files.readString(FOLDER.resolve(name + ".yaml"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the scenario under the paper's filter. */
  static String withoutPlans(String text) {
    return text.contains("filter: {")
        ? text.replace("filter: {", "filter: {plans: false, ")
        : text + "filter: {plans: false}\n";
  }

  static List<FilterStatus> statuses(Run run) {
    return IntStream.range(0, run.size()).mapToObj(run::status).toList();
  }
}
