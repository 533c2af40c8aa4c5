package foreguard.internal.file;

import static foreguard.ExampleFiles.meaning;
import static foreguard.internal.file.Samples.CART;
import static foreguard.internal.file.Samples.cartWith;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.Problem;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files as people save them read as the clean file does. */
class SavedFilesTest {
  private static void assertReadsAsClean(Problem problem) {
    List<Object> clean = meaning(Problem.parse(CART));
    assertThat(meaning(problem)).isEqualTo(clean);
    assertThat(meaning(Problem.parse(problem.text()))).isEqualTo(clean);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-32LE, true",
    "UTF-32BE, true",
    "windows-1252, false"
  })
  void encodings(String charset, boolean marked, @TempDir Path folder) throws IOException {
    String text = (marked ? "\ufeff" : "") + cartWith("on^2", "on² # 20°").replace("\n", "\r\n");
    Path file = Files.write(folder.resolve("cart.yaml"), text.getBytes(Charset.forName(charset)));

    assertReadsAsClean(Problem.load(file));
  }

  @Test
  void wideTextWithoutAMarkIsRefused(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("cart.yaml"), "name: cart", StandardCharsets.UTF_16LE);

    assertThatThrownBy(() -> Problem.load(file)).hasMessageContaining("saved as UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gap >= 0               | gap
          on <= top              | top - on
          [gap, on ≥ y]          | [gap, on - y]
          [y <= on <= top, gap]  | [on - y, top - on, gap]
          """)
  void aRelationInTheConstraintIsItsSlack(String relations, String slacks) {
    Problem problem = Problem.parse(cartWith("constraint: gap", "constraint: " + relations));

    List<Object> expected =
        meaning(Problem.parse(cartWith("constraint: gap", "constraint: " + slacks)));
    assertThat(meaning(problem)).isEqualTo(expected);
    assertThat(meaning(Problem.parse(problem.text()))).isEqualTo(expected);
  }

  static List<String> spellings() {
    return List.of(
        CART.replace('\n', '\r'),
        CART.strip(),
        "---\n" + CART + "...\n---\n",
        CART.replace(": ", ":\t") + "\t\n\t# done\n",
        CART.replace(' ', '\u00a0'),
        CART + "delta:\nsymmetries: []\n",
        cartWith("horizon", "Horizon").replace("min:", "MIN:").replace("end", "End"),
        cartWith("  y: on", "  Y: on"),
        cartWith("steps: 8", "steps: '8'").replace("0.5", "\"0.5\""),
        cartWith("steps: 8", "steps: 8.0"),
        cartWith("steps: 8", "steps: 0.8/0.1*top/2"),
        cartWith("0.001", "1e-3"),
        cartWith("^", "**"),
        cartWith("pi", "π"),
        cartWith("true", "Yes"),
        cartWith("-1", "−1").replace("y - r", "y − r"),
        cartWith("gap", "Δ₁"),
        cartWith(">=", "≥"),
        cartWith("hypot(y, on) >= 1", "1 <= hypot(y, on)"),
        cartWith("set:\n    - ", "set: "),
        cartWith("constraint: gap", "constraint: [gap]"),
        cartWith("u - on^2", ">\n    u\n    - on^2"),
        cartWith("top: 2", "top: &two 2").replace("max: top", "max: *two"),
        cartWith("{min: -1, max: 1}", "{<<: {min: -1, max: 7}, max: 1}"),
        """
        {"name":"cart","constants":{"r":1.0E-3,"top":2},"steps":8,"horizon":4,"gamma":0.5,
        \t"states": {"y": {"min": "-\\u03c0", "max": "pi", "points": 5, "periodic": true},
        \t\t"on": {"min": -2, "max": 2, "points": 3}}, "inputs": {"u": {"min": -1, "max": 1}},
        \t"dynamics": {"on": "u - on^(2\\/1)", "y": "on"}, "constraint": "y - r", "delta": null,
        \t"terminal": {"set": ["hypot(y, on) >= 1"], "reach": "end"}
        }""");
  }

  @ParameterizedTest(name = "spelling {index}")
  @MethodSource("spellings")
  void spelling(String text) {
    assertReadsAsClean(Problem.parse(text));
  }

  @Test
  void commasThatCannotBeDecimalSeparateItems() {
    Problem capped = Problem.parse(cartWith("constraint: gap", "constraint: [cos(y) - 1, 5]"));

    assertThat(capped.constraint()).hasToString("min(cos(y) - 1, 5)");
    assertThat(Yaml.parse("weights", "[1,5,0.5]").items()).hasSize(3);
  }

  @Test
  void namesThatDifferOnlyInCaseStayApart() {
    Problem problem = Problem.parse(cartWith("top: 2", "top: 2, R: 7"));

    assertThat(problem.constants()).containsEntry("r", 0.001).containsEntry("R", 7.0);
  }
}
