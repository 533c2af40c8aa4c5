package foreguard.benchmarks.narrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.benchmarks.narrow.NarrowTrials.Claim;
import java.util.EnumSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NarrowTrialsTest {
  /** Six seeds hold every family and every form. */
  @Test
  void noClaimIsFalseAndFewAreWithheld() {
    var trials = new NarrowTrials();
    IntStream.range(0, 6).forEach(trials::run);

    for (Claim claim : EnumSet.complementOf(EnumSet.of(Claim.UNFILTERED_RUN))) {
      Tally tally = trials.tally(claim);
      assertThat(tally.faults).as("%s: %s", claim, tally).isZero();
      assertThat(tally.safe).as("%s: %s", claim, tally).isPositive();
    }
    Tally nodes = trials.tally(Claim.TABLE_VALUE);
    assertThat(nodes.safe).isGreaterThan(nodes.possible * 9 / 10);
    Tally unfiltered = trials.tally(Claim.UNFILTERED_RUN);
    assertThat(unfiltered.faults).isGreaterThan(unfiltered.tried * 3 / 4);
  }

  @Test
  void theJudgeMeetsClosedFormsAtTheNarrowestFeatures() {
    var tent = new Feature(Feature.Form.TENT, 3, 0.01);
    var drone = new Flight(new Planted(Planted.Family.JET, tent, 0.7, 0, 10), new double[2], 0);
    drone.hold(0, 4);
    assertThat(drone.state()[1]).isCloseTo(-0.7, within(1e-7));

    var wall = new Planted(Planted.Family.WALL, tent, 0.7, 0, 10);
    var cart = new Flight(wall, new double[] {0, 2.9}, 0);
    cart.hold(-1, 2);
    assertThat(cart.least()).isCloseTo(-1, within(1e-7));
  }
}
