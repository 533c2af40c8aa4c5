package foreguard.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every relative link of the manual leads to a file, and to a heading if it names one. */
class ManualLinksTest {
  private static final Path CHECKOUT = Path.of(System.getProperty("foreguard.root"));
  private static final Pattern LINK = Pattern.compile("]\\((?!\\w+:)([^)#\\s]*)#?([^)\\s]*)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    assertThat(brokenLinks(CHECKOUT)).isEmpty();
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    String readme = prose(CHECKOUT.resolve("README.md"));
    assertThat(Manual.pages(CHECKOUT))
        .filteredOn(page -> page.startsWith("docs"))
        .isNotEmpty()
        .allSatisfy(page -> assertThat(readme).contains("](" + page + ")"));
  }

  @Test
  void findsAMissingFileAndAMissingHeading(@TempDir Path checkout) throws IOException {
    Files.createDirectories(checkout.resolve("docs/guides"));
    Files.writeString(checkout.resolve("README.md"), "# A `filter`'s step\n## Speed\n## Speed\n");
    Files.writeString(
        checkout.resolve("docs/guides/a.md"),
        """
        [good](../../README.md#a-filters-step) [good](../../README.md#speed-1) [web](https://a.b/c)
        [bad](README.md) [bad](#comment)
        ```sh
        # comment
        ```
        """);

    assertThat(brokenLinks(checkout))
        .containsExactly("docs/guides/a.md: ](README.md)", "docs/guides/a.md: ](#comment)");
  }

  private static List<String> brokenLinks(Path checkout) throws IOException {
    var broken = new ArrayList<String>();
    for (Path page : Manual.pages(checkout)) {
      Path file = checkout.resolve(page);
      for (Matcher link = LINK.matcher(prose(file)); link.find(); ) {
        Path target = link.group(1).isEmpty() ? file : file.resolveSibling(link.group(1));
        String anchor = link.group(2);
        if (!Files.exists(target) || !(anchor.isEmpty() || anchors(target).contains(anchor))) {
          broken.add(page + ": " + link.group());
        }
      }
    }
    return broken;
  }

  /** The anchors that GitHub gives a page's headings. It numbers those that repeat. */
  private static Set<String> anchors(Path page) throws IOException {
    var anchors = new HashSet<String>();
    var counts = new HashMap<String, Integer>();
    for (Matcher heading = HEADING.matcher(prose(page)); heading.find(); ) {
      String title = heading.group(1).toLowerCase(Locale.ROOT);
      String anchor = title.replaceAll("(?U)[^\\w -]", "").replace(' ', '-');
      int earlier = counts.merge(anchor, 1, Integer::sum) - 1;
      anchors.add(earlier == 0 ? anchor : anchor + "-" + earlier);
    }
    return anchors;
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }
}
