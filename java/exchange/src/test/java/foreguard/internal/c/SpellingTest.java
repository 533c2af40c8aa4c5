package foreguard.internal.c;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class SpellingTest {
  @Test
  void namesThatDifferOnlyInCaseKeepIt() {
    assertThat(CNames.identifiers(List.of("v", "V", "psi"))).containsExactly("v", "V", "PSI");
  }

  @Property(tries = 300, seed = "1")
  void identifiersAreDistinctAndPlain(
      @ForAll @Size(max = 12)
          List<@StringLength(min = 1, max = 3) @Chars({'a', 'A', '_', '2', '"', '\n', 'ψ'}) String>
              names) {
    assertThat(CNames.identifiers(names))
        .hasSameSizeAs(names)
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches("[A-Za-z0-9_]+"));
  }

  @Property(tries = 1000, seed = "1")
  void aFloatIsTheLargestNotAboveItsValue(@ForAll long bits) {
    double value = Math.scalb((double) bits, (int) (bits % 220));
    float stored = Float.parseFloat(Literals.roundedDown(value).replace("INFINITY", "Infinity"));
    assertThat((double) stored).isLessThanOrEqualTo(value);
    assertThat((double) Math.nextUp(stored)).isGreaterThan(value);
  }
}
