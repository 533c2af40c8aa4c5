package foreguard.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.Problem;
import foreguard.runtime.InvalidInputException;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A reduction or a pose is refused for a feature that is a thousandth of a range wide. */
class FeaturesTest {
  private static final String POINT =
      """
      constants: {a: 1, b: 3}
      lookups: {dent: {x: [-20, a - 0.005, a, a + 0.005, 20], y: [1, 1, 0.5, 1, 1]}}
      states: {x: {min: 0, max: 10, points: 41}, y: {min: 0, max: 0, points: 1}}
      inputs: {vx: {min: -2, max: 2}, vy: {min: -2, max: 2}}
      input_constraints: [vx^2 + vy^2 <= 4]
      let: {r: "hypot(x, y)", post: "hypot(x - a, y - b)"}
      dynamics: {x: vx, y: vy}
      constraint: r - 2
      terminal: {set: [r >= 5], reach: end}
      horizon: 5
      steps: 20
      gamma: 0.1
      """;

  private static final String ROUND = POINT + "reduce: {x: r, y: 0}";

  private static void assertRefused(String text, Map<String, String> changes, String... words) {
    assertThatThrownBy(() -> Problem.parse(text, changes), "%s", changes)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void aPostBesideTheDiscIsNamed() {
    var post = Map.of("constraint", "min(r - 2, 20*(post - 0.15))");
    assertRefused(ROUND, post, "reduce", "the constraint is", "at its image x=3.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          constraint   | min(r - 2, 5000*(post - 0.005))                  | the constraint is
          constraint   | r - 2 - 9*exp(-(post/0.005)^2)                   | the constraint is
          constraint   | r - 2 - 9/(1 + (post/0.005)^12)                  | the constraint is
          constraint   | r - 2 - 9*sigmoid(9000*(0.005 - post))           | the constraint is
          constraint   | (r - 2)*max(dent(x), dent(y - b + a))            | the constraint is
          terminal.set | [r >= 1, post >= 0.005]                          | terminal set
          terminal.set | ["max(r - 40, 0.005 - post) >= 0"]               | terminal set
          dynamics.x   | vx - 9*exp(-((x - a)^2 + (y - b)^2)/0.005^2)     | the motions at
          dynamics.x   | vx*min(1, 200*max(abs(x - a), abs(y - b)))       | the motions at
          """)
  void aNarrowFeatureIsFoundWhereverItIs(String key, String formula, String words) {
    var random = new Random(formula.hashCode());
    for (int n = 0; n < 2; n++) {
      String a = String.valueOf(random.nextDouble(2, 14) * (n == 1 ? -1 : 1));
      String b = n == 0 ? "0" : String.valueOf(random.nextDouble(-14, 14));
      assertRefused(ROUND, Map.of(key, formula, "a", a, "b", b), "reduce", "x=", words);
    }
  }

  @Test
  void aTranslationIsTestedAsFarAsItsTableCanBeQueried() {
    var wall = Map.of("let.r", "x", "b", "731", "constraint", "min(x - 2, 900*(post - 0.01))");
    assertRefused(POINT + "reduce: {y: 0}", wall, "the constraint is", "y=73");
  }

  @ParameterizedTest
  @ValueSource(strings = {"min(r - 2, 900*abs(r - 3) - 1)", "r*dent(r) - exp(-(90*(r - 4))^2)"})
  void aNarrowFeatureThatHasTheSymmetryIsAccepted(String h) {
    var changes = Map.of("constraint", h, "dynamics.x", "vx*dent(r)", "dynamics.y", "vy*dent(r)");
    assertThat(Problem.parse(ROUND, changes).definition().reduction()).isPresent();
  }

  @ParameterizedTest
  @ValueSource(strings = {"3", "-412"})
  void aJetSpoilsAPose(String b) {
    String posed = POINT + "pose: {x: x, y: y}";
    assertThat(Problem.parse(posed).pose()).isPresent();
    var jet = Map.of("b", b, "dynamics.y", "vy - 9*exp(-(post/0.005)^2)");
    assertRefused(posed, jet, "do not allow this pose");
  }
}
