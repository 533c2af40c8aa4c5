package foreguard.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.internal.symmetry.Lattice;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class BatchLayoutTest {
  private static Lattice lattice(List<Integer> points) {
    List<String> names = IntStream.range(0, points.size()).mapToObj(i -> "x" + i).toList();
    Grid grid = Grid.of(names, points.stream().map(n -> Axis.of(0, 1, n)).toList());
    return new Lattice(grid, new boolean[points.size()]);
  }

  private static List<int[]> positions(IndexBox box) {
    List<int[]> positions = new ArrayList<>();
    int[] indices = box.start();
    for (int i = 0; i < box.size(); i++, box.advance(indices)) {
      positions.add(indices.clone());
    }
    return positions;
  }

  @Property(tries = 100, seed = "1")
  void theBatchesHoldEachNodeOnce(
      @ForAll @Size(min = 1, max = 4) List<@IntRange(min = 1, max = 12) Integer> points,
      @ForAll @IntRange(min = 1, max = 300) int size) {
    Lattice lattice = lattice(points);
    var layout = new BatchLayout(lattice, size);
    int[] visits = new int[(int) lattice.size()];
    layout
        .scattered()
        .forEach(
            batch -> positions(layout.box(batch)).forEach(i -> visits[(int) lattice.node(i)]++));
    assertThat(visits).containsOnly(1);
    assertThat(lattice.size()).isLessThanOrEqualTo((long) size * layout.count());
  }

  @Property(tries = 50, seed = "2")
  void neighboursAreOneStepApart(
      @ForAll @Size(min = 1, max = 3) List<@IntRange(min = 1, max = 5) Integer> points,
      @ForAll Random random) {
    IndexBox box = new BatchLayout(lattice(points), 1000).box(0);
    List<int[]> chosen = new ArrayList<>();
    int[] members =
        positions(box).stream()
            .mapToInt(at -> random.nextBoolean() && chosen.add(at) ? chosen.size() - 1 : -1)
            .toArray();
    List<Integer> expected = new ArrayList<>();
    for (int[] at : chosen) {
      for (int slot = 0; slot < 2 * at.length; slot++) {
        int[] next = at.clone();
        next[slot / 2] += slot % 2 == 0 ? -1 : 1;
        expected.add(
            IntStream.range(0, chosen.size())
                .filter(i -> Arrays.equals(chosen.get(i), next))
                .findFirst()
                .orElse(-1));
      }
    }
    assertThat(IntStream.of(box.neighbours(members, chosen.size())).boxed().toList())
        .isEqualTo(expected);
  }

  @Test
  void boxesAreAboutEquallyLongOnEachAxis() {
    IndexBox box = new BatchLayout(lattice(List.of(200, 50, 100)), 1000).box(0);
    assertThat(positions(box).get(box.size() - 1)).containsExactly(9, 9, 9);
  }

  @Test
  void thePaperSizedGridFeedsManyCoresWithOrWithoutSymmetry() {
    Lattice lattice = lattice(List.of(61, 61, 40));
    for (int order : new int[] {1, 8}) {
      int size = BatchSize.of(lattice.size(), 3, order, 100e-6);
      assertThat(new BatchLayout(lattice, size).count() / order).isGreaterThan(64);
    }
  }

  @Test
  void slowNodesMakeSmallBatches() {
    assertThat(BatchSize.of(1_000_000_000, 3, 1, 0.05) * 0.05).isLessThanOrEqualTo(3);
  }
}
