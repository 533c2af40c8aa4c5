package foreguard.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BlockTest {
  @Test
  void givesAMarkerOnlyToTheFenceJustBelowIt() {
    String page =
        """
        <!-- skip: too long -->
        Prose.
          <!-- status: 1 -->
          ```sh
          false
          ```
        ```text
        a
        ```
        """;

    assertThat(Block.parse(page.lines().toList()))
        .isEqualTo(
            List.of(
                new Block(4, "sh", Map.of("status", "1"), "false\n"),
                new Block(7, "text", Map.of(), "a\n")));
  }

  @Test
  void comparesAllOfTheOutputButSpacesAndEllipses() {
    var expected = new Block(1, "text", Map.of(), "value 1.25\nin ... s\n");

    assertThat(expected.describes("value  1.25\nin 0.31 s")).isTrue();
    assertThat(expected.describes("value 1.26\nin 0.31 s")).isFalse();
    assertThat(expected.describes("value 1x25\nin 0.31 s")).isFalse();
    assertThat(expected.describes("value 1.25\nin 0.31 s\nmore")).isFalse();
  }
}
