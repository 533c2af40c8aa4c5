package foreguard.internal.symmetry;

import static foreguard.GridProblems.car;
import static foreguard.GridProblems.disc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymmetriesTest {
  private final List<String> warnings = new ArrayList<>();

  private Orbits orbits(Problem problem) {
    return Symmetries.orbits(problem.definition(), true, warnings::add);
  }

  /** Returns the number of orbits, having checked that they hold each distinct node once. */
  private static int countOrbits(Orbits orbits) {
    Lattice lattice = orbits.lattice();
    Grid grid = lattice.grid();
    List<Long> distinct = new ArrayList<>();
    List<Long> covered = new ArrayList<>();
    long[] images = new long[orbits.mapCount()];
    int sources = 0;
    for (long node = 0; node < grid.size(); node++) {
      long at = node;
      int[] indices =
          IntStream.range(0, grid.dimension()).map(a -> grid.indexAlong(at, a)).toArray();
      if (IntStream.range(0, indices.length).allMatch(a -> indices[a] < lattice.extent(a))) {
        distinct.add(node);
        if (orbits.isSource(indices, node, images)) {
          sources++;
          covered.add(node);
          Arrays.stream(images).filter(image -> image != Orbits.NONE).forEach(covered::add);
        }
      }
    }
    assertThat(covered.stream().sorted().toList()).isEqualTo(distinct);
    return sources;
  }

  @Test
  void aSquareHasATriangleOfOrbits() {
    Orbits orbits = orbits(disc());
    assertThat(orbits.mapCount()).isEqualTo(7);
    assertThat(countOrbits(orbits)).isEqualTo(21 * 22 / 2);
    assertThat(warnings).isEmpty();
  }

  @Test
  void headingsWrapAsBurnsidesLemmaCounts() {
    // No rotation fixes a node. Each mirror fixes 13 positions, at 2 headings if it has any on it.
    assertThat(countOrbits(orbits(car()))).isEqualTo((13 * 13 * 12 + 2 * 26) / 8);
    assertThat(countOrbits(orbits(car("states.psi.points=17"))))
        .isEqualTo((13 * 13 * 16 + 4 * 26) / 8);
    assertThat(warnings).isEmpty();
  }

  @Property(tries = 40, seed = "3")
  void orbitsDivideAnyGrid(
      @ForAll @IntRange(min = -6, max = 2) int minX,
      @ForAll @IntRange(min = 1, max = 9) int pointsX,
      @ForAll @IntRange(min = -6, max = 2) int minY,
      @ForAll @IntRange(min = 1, max = 9) int pointsY,
      @ForAll @IntRange(min = 1, max = 2) int spacingY,
      @ForAll @IntRange(min = 2, max = 9) int headings) {
    Problem problem =
        car(
            "states.x={min: %s, max: %s, points: %s}".formatted(minX, minX + pointsX - 1, pointsX),
            "states.y={min: %s, max: %s, points: %s}"
                .formatted(minY, minY + spacingY * (pointsY - 1), pointsY),
            "states.psi.points=" + headings);
    assertThat(countOrbits(orbits(problem))).isPositive();
  }

  @Test
  void mappedInputsCarryTheStateToItsImage() {
    // The disc's maps act on (vx, vy) as on (x, y), so a state serves as its own input.
    Orbits orbits = orbits(disc());
    Grid grid = orbits.lattice().grid();
    long[] images = new long[7];
    assertThat(orbits.isSource(new int[] {2, 7}, grid.index(2, 7), images)).isTrue();
    for (int map = 0; map < 7; map++) {
      double[] inputs = grid.state(grid.index(2, 7));
      orbits.mapInputs(map, inputs);
      assertThat(inputs).containsExactly(grid.state(images[map]), within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          symmetries=[{y: -y, psi: -psi}]                   | the image of psi moves at the rate
          symmetries=[{x: -y, y: x, psi: psi + 1.5708}]     | moves at the rate
          symmetries=[{x: -x}]                              | the image of x moves at the rate
          dynamics.y=v*sin(psi) + 0.001                     | the image of y moves at the rate
          constraint=hypot(x, y - 0.001) - 3                | the constraint is
          constraint=hypot(x, y) - 3 + 0*y + sqrt(y + 9)/1e30 | the constraint is
          inputs.omega.max=0.91                             | is allowed, but its image
          input_constraints=[v + omega <= 2.85]             | is allowed, but its image
          terminal.set=[x^2 + (y - 0.01)^2 >= 64]           | in the terminal set
          terminal.set=[(x - 20)^2 + (y - 1)^2 <= 0.0001]   | in the terminal set
          """)
  void refusesAFalseMap(String override, String cause) {
    assertThatThrownBy(() -> orbits(car(override)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("symmetries.0", "is false", cause, "--no-symmetry");
    assertThat(Symmetries.orbits(car(override).definition(), false, warnings::add).mapCount())
        .isZero();
  }

  @Test
  void theStateInARefusalShowsTheFault() {
    String message = catchThrowable(() -> orbits(disc("constraint=x + y"))).getMessage();
    Matcher found = Pattern.compile("is (\\S+) at x=(\\S+),y=(\\S+), but (\\S+)").matcher(message);
    assertThat(found.find()).as(message).isTrue();
    double x = Double.parseDouble(found.group(2));
    double y = Double.parseDouble(found.group(3));
    assertThat(Double.parseDouble(found.group(1))).isCloseTo(x + y, within(1e-6));
    assertThat(Double.parseDouble(found.group(4))).isCloseTo(x - y, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          terminal.set=[y <= 1, 5*y >= -5, x^3 <= 1, x >= -1]
          constraint=1e9*(hypot(x, y) - 3)
          constraint=1e-9*log(x^2 + y^2 - 9)
          input_constraints=[v + omega <= 2.5, 2*omega >= 2*v - 5]
          inputs.omega={min: 0, max: 0}
          """)
  void acceptsATrueMapHoweverTheProblemIsSpelled(String override) {
    assertThat(orbits(car(override)).mapCount()).isEqualTo(7);
    assertThat(warnings).isEmpty();
  }

  @Test
  void leavesOutAMapOfNoFiniteOrder() {
    Problem problem =
        car(
            "symmetries=[{x: x*cos(1) - y*sin(1), y: x*sin(1) + y*cos(1), psi: psi + 1},"
                + " {y: -y, psi: -psi, omega: -omega}]");
    assertThat(orbits(problem).mapCount()).isEqualTo(1);
    assertThat(warnings).singleElement().asString().contains("symmetry 1", "no finite group");
  }

  @Test
  void leavesOutAMapThatCannotBeUndone() {
    Problem problem = disc("constraint=x", "terminal.set=[x >= 4]", "symmetries=[{y: 0, vy: 0}]");
    assertThat(orbits(problem).mapCount()).isZero();
    assertThat(warnings).singleElement().asString().contains("no finite group");
  }

  @Test
  void usesThePowersOfAMapThatMissesTheNodes() {
    Problem problem = car("symmetries=[{x: (x - y)/sqrt(2), y: (x + y)/sqrt(2), psi: psi + pi/4}]");
    assertThat(countOrbits(orbits(problem))).isEqualTo(13 * 13 * 12 / 4);
    assertThat(warnings).singleElement().asString().contains("does not take this grid's nodes");
  }

  @Test
  void keepsTheMirrorsOfAGridThatIsNoLongerSquare() {
    assertThat(countOrbits(orbits(disc("states.x.points=21")))).isEqualTo(11 * 21);
    assertThat(warnings).singleElement().asString().contains("symmetry 2", "left out");
  }

  @Test
  void anAxisWrapsOnlyIfTheProblemRepeatsAlongIt() {
    assertThat(orbits(car()).lattice().wraps(2)).isTrue();
    Problem shortAxis = car("symmetries=null", "states.psi.min=-3", "states.psi.max=3");
    assertThat(orbits(shortAxis).lattice().wraps(2)).isFalse();
    assertThat(warnings).isEmpty();
  }
}
