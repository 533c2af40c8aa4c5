package foreguard.internal.file;

import static foreguard.ExampleFiles.meaning;
import static foreguard.ExampleFiles.overrides;
import static foreguard.internal.file.Samples.CART;
import static foreguard.internal.file.Samples.cartWith;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.Problem;
import foreguard.runtime.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverridesTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gamma=1                           | gamma: 0.5        | gamma: 1
          GAMMA = top/2                     | gamma: 0.5        | gamma: 1
          alpha=2*h                         | gamma: 0.5        | alpha: 2*h
          states.on.points=21               | points: 3         | points: 21
          states.on.periodic=true           | points: 3         | points: 3, periodic: true
          inputs.u={min: 0, max: 3}         | min: -1, max: 1   | min: 0, max: 3
          top=3                             | top: 2            | top: 3
          constants.top=max(3, 1)           | top: 2            | top: 3
          let.gap=min(y, 1)                 | y - r             | min(y, 1)
          checks-per-step=2                 | steps: 8          | steps: 8\\nchecks_per_step: 2
          symmetries=[{u: -u}]              | steps: 8          | steps: 8\\nsymmetries: [{u: -u}]
          terminal.reach=null               | reach: end        | reach: any
          terminal.set.0=y >= 2             | hypot(y, on) >= 1 | y >= 2
          terminal.set=["min(y, on) >= 1"]  | hypot(y, on)      | min(y, on)
          name=a: b # c                     | cart              | "a: b # c"
          """)
  void anOverrideActsAsAnEditOfTheFile(String setting, String old, String edited) {
    Problem overridden = Problem.parse(CART, overrides(setting));
    Problem expected = Problem.parse(cartWith(old, edited.replace("\\n", "\n")));

    assertThat(meaning(overridden)).isEqualTo(meaning(expected));
    assertThat(meaning(Problem.parse(overridden.text()))).isEqualTo(meaning(expected));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          gama=1             | did you mean 'gamma'
          reach=any          | did you mean 'terminal.reach'
          constants.tpo=1    | did you mean 'top'
          states.z.points=3  | unknown state 'z'
          states.y.pts=3     | unknown key 'pts'
          gamma=fast         | unknown name 'fast'
          gamma=-1           | at least 0
          gamma=             | null to remove
          gamma.x=1          | shorten the key
          terminal.set.3=1   | no item '3'
          terminal.set=[y    | close the bracket
          """)
  void aFaultNamesTheOverride(String setting, String advice) {
    assertThatThrownBy(() -> Problem.parse(CART, overrides(setting)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("override '" + setting + "': ")
        .hasMessageContaining(advice);
  }

  @Test
  void anAliasOfAnOverriddenValueKeepsItsOwn() {
    String text =
        cartWith("y: {", "y: &axis {").replace("{min: -top, max: top, points: 3}", "*axis");
    Problem problem = Problem.parse(text, overrides("states.y.points=9"));

    assertThat(problem.model().grid().size()).isEqualTo(9 * 5);
  }

  @Test
  void aKeyThatUsesAConstantOfItsNameIsSetThroughTheConstant() {
    String text =
        cartWith("top: 2", "top: 2, gamma: 0.5").replace("\ngamma: 0.5", "\ngamma: gamma");
    Problem problem = Problem.parse(text, overrides("gamma=2"));

    assertThat(problem.gamma()).isEqualTo(2);
    assertThat(problem.constants()).containsEntry("gamma", 2.0);
  }

  @Test
  void aKeyComesBeforeAnUnrelatedConstantOfItsName() {
    Problem problem = Problem.parse(cartWith("top: 2", "top: 2, gamma: 7"), overrides("gamma=2"));

    assertThat(problem.gamma()).isEqualTo(2);
    assertThat(problem.constants()).containsEntry("gamma", 7.0);
  }
}
