package foreguard.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The trials of {@link FilterTrials}, with fewer states, on coarser tables. */
class FilterTrialsTest {
  @ParameterizedTest
  @CsvSource({
    "bicycle-20,        1,   0.1, 4, x=31 y=31 psi=25",
    "unicycle,          0.5, 0.1, 4, x=21 y=21 psi=25",
    "double-integrator, 0.5, 0.2, 7, x=15 y=15 vx=11 vy=11"
  })
  void noSearchBeatsTheFilter(
      String example, double slope, double margin, double largestShift, String points)
      throws IOException {
    var overrides = new HashMap<String, String>();
    for (String axis : points.split(" ", -1)) {
      String[] parts = axis.split("=", 2);
      overrides.put("states." + parts[0] + ".points", parts[1]);
    }
    Path file = Path.of(System.getProperty("foreguard.root"), "examples", example + ".yaml");
    BarrierTable table = Synthesis.of(Problem.load(file, overrides)).run().table();

    for (double shift : new double[] {0, largestShift}) {
      var setup = new FilterSetup(table, slope, margin, shift);
      FilterTrials.Result search = FilterTrials.run(setup, 150);
      assertThat(search.feasible()).isGreaterThan(100);
      assertThat(search.missed() + search.wrong()).as("%s", search).isZero();
      assertThat(search.worstRatio()).isLessThanOrEqualTo(1.01);
    }
  }
}
