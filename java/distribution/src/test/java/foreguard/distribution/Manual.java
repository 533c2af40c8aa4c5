package foreguard.distribution;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The manual: the Markdown files at the top of the checkout, and all those under {@code docs}. */
final class Manual {
  private Manual() {}

  /** The pages, as paths relative to the checkout. */
  static List<Path> pages(Path checkout) throws IOException {
    try (Stream<Path> top = Files.list(checkout);
        Stream<Path> docs = Files.walk(checkout.resolve("docs"))) {
      return Stream.concat(top, docs)
          .filter(file -> file.toString().endsWith(".md"))
          .map(checkout::relativize)
          .sorted()
          .toList();
    }
  }
}
