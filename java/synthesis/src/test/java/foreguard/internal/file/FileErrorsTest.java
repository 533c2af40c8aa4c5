package foreguard.internal.file;

import static foreguard.internal.file.Samples.CART;
import static foreguard.internal.file.Samples.cartWith;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import foreguard.ExampleFiles;
import foreguard.Problem;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FileErrorsTest {
  @TempDir Path folder;

  @ParameterizedTest(name = "{index}: {3}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          horizon: 4      | horizn: 4                   | 18 | did you mean 'horizon'
          points: 3       | pionts: 3                   |  5 | did you mean 'points'
          reach: end      | reach: last                 | 17 | use one of any, end
          steps: 8        | steps: 8\\nsteps: 9          | 20 | duplicate key 'steps'
          steps: 8        | steps: 8\\nSteps: 9          | 20 | line 19
          "  y: on"       | "\ty: on"                   | 11 | a tab indents
          gamma: 0.5      | gamma: 0,5                  | 20 | decimal point
          max: 1}         | max: 1,5}                   |  7 | decimal comma
          constraint: gap | constraint: [y - 1,5]       | 13 | decimal point
          max: 1}         | max:1}                      |  7 | space after the colon
          steps: 8        | steps:8                     | 19 | space after the colon
          max: 1}         | max: 1                      |  7 | close the bracket
          max: 1}         | max: min(1, 2)}             |  7 | in quotes
          u - on^2        | 2u                          | 12 | write a product with *
          y - r           | y - rr                      |  9 | did you mean 'r'
          "  y: on"       | "  z: on"                   | 11 | unknown state 'z'
          "  y: on"       | ""                          | 10 | y has no rate
          points: 3       | points: 2.5                 |  5 | not a whole number
          points: 3       | points: 0                   |  5 | at least 1
          max: 1}         | max: -2}                    |  7 | swap them
          "  u: {"        | "  y: {"                    |  7 | rename
          top: 2          | top: 2, pi: 3               |  2 | built in
          constraint: gap | constraint: gap + u         | 13 | only the states
          constraint: gap | constraint: gap > 0         | 13 | use >= or <=
          on) >= 1        | u) >= 1                     | 16 | only the states
          on) >= 1        | on) > 1                     | 16 | use >= or <=
          horizon: 4      | horizon: y                  | 18 | depends on y
          horizon: 4      | horizon: -4                 | 18 | above 0
          horizon: 4      | horizon: .inf               | 18 | must be finite
          horizon: 4      | horizon: .NaN               | 18 | must be finite
          horizon: 4      | horizon: info               | 18 | unknown name
          max: 1}         | max: +.INF}                 |  7 | must be finite
          max: 1}         | max: Infinity}              |  7 | must be finite
          max: 1}         | max: ∞}                     |  7 | must be finite
          top: 2          | top: nan                    |  2 | must be finite
          on) >= 1        | on) >= -inf                 | 16 | must be finite
          max: 1}         | max: 2 - y}                 |  7 | max(LOW, min(HIGH, u))
          name: cart      | input_constraints: [u <= y] |  1 | max(LOW, min(HIGH, u))
          horizon: 4      | horizon: [4]                | 18 | found a list
          horizon: 4      | horizon: !!java.io.File 4   | 18 | not supported
          horizon: 4      | horizon: &a [*a]            | 18 | no complete anchor
          horizon: 4      | ---\\nhorizon: 4             | 19 | second YAML document
          gamma: 0.5      | gamma: -1                   | 20 | at least 0
          gamma: 0.5      | gamma: 1\\nalpha: h          | 21 | keep one
          gamma: 0.5      | alpha: -h                   | 20 | increasing
          gamma: 0.5      | alpha: 0.5                  | 20 | alpha(0) = 0
          gamma: 0.5      | alpha: h*y                  | 20 | depends on y
          name: cart      | saturate: true              |  1 | give delta
          name: cart      | p: 20                       |  1 | set objective to p-norm
          name: cart      | input_constraints: [y <= 1] |  1 | only the inputs
          name: cart      | symmetries: [{u: y}]        |  1 | only the inputs
          name: cart      | symmetries: [{y: u}]        |  1 | only the states
          name: cart      | symmetries: [{r: -r}]       |  1 | unknown state or input
          """)
  void aFaultGivesTheFileTheLineAndTheFix(String old, String faulty, int line, String advice)
      throws IOException {
    Path file = folder.resolve("cart.yaml");
    Files.writeString(file, cartWith(old, faulty.replace("\\n", "\n")));

    assertThatThrownBy(() -> Problem.load(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith(file + ", line " + line + ": ")
        .hasMessageContaining(advice);
  }

  @Test
  void whatIsNotAProblemFileIsNamed() throws IOException {
    Path table = Files.write(folder.resolve("table.npz"), new byte[] {'P', 'K', 3, 4, 20, 0});
    Path huge = Files.write(folder.resolve("huge.yaml"), new byte[3_000_000]);

    assertThatThrownBy(() -> Problem.load(folder.resolve("no")))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> Problem.load(folder)).hasMessageContaining("folder");
    assertThatThrownBy(() -> Problem.load(table)).hasMessageContaining("not text");
    assertThatThrownBy(() -> Problem.load(huge)).hasMessageContaining("2,000,000 bytes");
    assertThatThrownBy(() -> Problem.parse("# nothing")).hasMessageContaining("empty");
  }

  private static String repeat(int count, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(joining());
  }

  private static String withStates(int count, int points) {
    String state = ": {min: 0, max: 1, points: " + points + "}\n";
    return cartWith("inputs:", repeat(count, i -> "  s" + i + state) + "inputs:")
        .replace("dynamics:\n", "dynamics:\n" + repeat(count, i -> "  s" + i + ": 0\n"));
  }

  static List<Arguments> oversized() {
    String laughs = repeat(20, i -> "k%s: &a%s [*a%s, *a%3$s, *a%3$s]\n".formatted(i, i + 1, i));
    String input = ": {min: 0, max: 1}\n";
    return List.of(
        arguments("2,000,000,000", withStates(6, 36)),
        arguments("32 states", withStates(31, 1)),
        arguments("32 inputs", cartWith("let:", repeat(32, i -> "  u" + i + input) + "let:")),
        arguments("2,000 steps", cartWith("steps: 8", "steps: 2001")),
        arguments("2,147,483,647", cartWith("steps: 8", "steps: 1e12")),
        arguments("256 substeps", CART + "substeps: 2147483647"),
        arguments("256 substeps", CART + "checks_per_step: 257"),
        arguments("50,000 RK4 steps", cartWith("steps: 8", "steps: 2000\nsubsteps: 26")),
        arguments(
            "2,000,000 for the size", cartWith("on^2", "on" + "*y".repeat(2000)) + "substeps: 256"),
        arguments("1,000 for effort", CART + "effort: 1e300"),
        arguments("64 symmetries", CART + "symmetries:\n" + "- {u: -u}\n".repeat(65)),
        arguments("1,000 relations", cartWith(">= 1", ">= 1" + " >= y".repeat(1000))),
        arguments("64 characters", cartWith("gap", "g".repeat(65))),
        arguments("50,000 operations", cartWith("y - r", "y" + "+y".repeat(900_000))),
        arguments("50,000 operations", cartWith("y - r", "min(y" + ",y".repeat(900_000) + ")")),
        arguments("200 levels", cartWith("y - r", "(".repeat(900_000))),
        arguments("200 levels", cartWith("y - r", "-".repeat(900_000) + "y")),
        arguments("200 levels", cartWith("y - r", "y^".repeat(900_000) + "y")),
        arguments("32 levels", CART + "delta: " + "[".repeat(900_000)),
        arguments(
            "32 levels",
            "k: &a0 0\n" + repeat(40, i -> "k%s: &a%s [*a%1$s]\n".formatted(i, i + 1))),
        arguments("100,000 YAML values", CART + "delta: [" + "1,".repeat(900_000) + "]"),
        arguments("100,000 YAML values", "k: &a0 0\n" + laughs),
        arguments("2,000,000 characters", "k: [&a " + "y".repeat(900_000) + ", *a, *a]"),
        arguments("1,000 YAML aliases", "k: [&a 1" + ", *a".repeat(1001) + "]"),
        arguments("2,000,000 bytes", CART + "#".repeat(2_000_000)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("oversized")
  void aLimitIsNamed(String limit, String text) {
    assertThatThrownBy(() -> Problem.parse(text))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("limit of " + limit);
  }

  @Test
  void damagedFilesGiveAProblemOrAClearError() {
    String template =
        ProblemTemplate.text("a")
            .replaceAll("(?m)^# ((terminal|delta|horizon|steps|gamma|symmetries): )", "$1");
    List<String> seeds = List.of(CART, template, ExampleFiles.text("thrust-disc"));
    Random random = new Random(4);
    int accepted = 0;
    for (int i = 0; i < 3000; i++) {
      String text = TextFile.decode(damage(seeds.get(i % seeds.size()), random));
      Problem problem;
      try {
        problem = Problem.parse(text);
      } catch (InvalidInputException e) {
        assertThat(e.getMessage()).as(text).startsWith("problem text").contains("; ");
        continue;
      }
      assertThat(ExampleFiles.meaning(Problem.parse(problem.toBuilder().build().text())))
          .as(text)
          .isEqualTo(ExampleFiles.meaning(problem));
      accepted++;
    }
    assertThat(accepted).isBetween(150, 2500);
  }

  private static byte[] damage(String original, Random random) {
    List<String> scraps =
        List.of(
            ":",
            ": ",
            "- ",
            "\n",
            "  ",
            "{",
            "}",
            "[",
            "]",
            ",",
            "&a ",
            "*a",
            "!",
            "? ",
            "|",
            ">",
            "'",
            "\"",
            "\"\\U",
            "\"\\x",
            "%",
            "\n%YAML ",
            "<<: ",
            "---\n",
            "null",
            "''",
            "#",
            "\t",
            "1e308",
            "0",
            "-",
            "(",
            "ψ",
            "\u2028",
            "\ud83d\ude97",
            "h",
            "${a}");
    StringBuilder text = new StringBuilder(original);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      int from = random.nextInt(original.length() - 20);
      String scrap =
          random.nextInt(4) == 0
              ? original.substring(from, from + random.nextInt(20))
              : scraps.get(random.nextInt(scraps.size()));
      text.replace(at, at + random.nextInt(2) * random.nextInt(8), scrap);
    }
    byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
    if (random.nextInt(10) == 0) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    return bytes;
  }
}
