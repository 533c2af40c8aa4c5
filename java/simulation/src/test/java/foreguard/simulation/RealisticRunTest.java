package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.Barrier;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.SafetyFilter;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Moving obstacles, and plants that differ from their model, against closed forms. */
class RealisticRunTest {
  private static final String LINE =
      """
      table: disc.npz
      start: {x: -5, y: 0}
      duration: 4
      period: 0.05
      baseline: {vx: 2, vy: 0}
      """;

  @TempDir Path folder;
  private String problem = Fixtures.DISC;

  @Test
  void theFilterIsToldAnObstaclesPresentPositionAndVelocity() throws IOException {
    Run run = simulation(LINE + "obstacles: [{at: {x: 0, y: 3*cos(t/2)}}]").run();
    SafetyFilter filter = SafetyFilter.builder(run.table()).period(0.05).build();
    Barrier disc = filter.add(run.table()).at("x", 0);
    double[] input = new double[2];
    for (int step = 0; step < run.size(); step++) {
      double t = run.time(step);
      double[] state = run.state(step);
      disc.at("y", 3 * Math.cos(t / 2), -1.5 * Math.sin(t / 2));
      filter.step(t, state, run.baseline(step), input);
      assertThat(run.input(step)).containsExactly(input, within(1e-6));
      assertThat(run.clearance(step))
          .isCloseTo(Math.hypot(state[0], state[1] - 3 * Math.cos(t / 2)) - 2, within(1e-12));
    }
    assertThat(run.count(FilterStatus.CORRECTED)).isPositive();
    assertThat(run.scenario().obstacles().get(0).at()).isEqualTo(Map.of("x", 0.0, "y", 3.0));
    assertThat(run.scenario().obstacles(2).get(0).at().get("y"))
        .isCloseTo(3 * Math.cos(1), within(1e-12));
  }

  @Test
  void aMotionThatBecomesUndefinedIsNamed() throws IOException {
    Simulation simulation = simulation(LINE + "obstacles: [{at: {y: 9 + sqrt(1 - t)}}]");
    assertThatThrownBy(simulation::run)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("line 6: obstacles.0.at.y", "not finite at t = 1");
  }

  @Test
  void anObstacleFarThinnerThanASubstepIsHit() throws IOException {
    problem = problem.replace("constraint: hypot(x, y) - r", "constraint: abs(x - 0.0123) - 1e-6");
    assertThat(simulation(LINE).runUnfiltered().minClearance()).isBetween(-1e-6, -0.9e-6);
    String standing = LINE.replace("vx: 2", "vx: 0") + "obstacles: [{at: {x: -7*t}}]";
    assertThat(simulation(standing).runUnfiltered().minClearance()).isNegative();
  }

  @Test
  void aDelayedPlantStartsUnderTheInputNearestToZero() throws IOException {
    problem = problem.replace("vx: {min: -2", "vx: {min: 0.5");
    Run run = simulation(LINE + "plant: {delay: 0.12}").runUnfiltered();
    for (int step = 0; step < run.size(); step++) {
      double t = run.time(step);
      assertThat(run.state(step)[0])
          .isCloseTo(-5 + 0.5 * Math.min(t, 0.12) + 2 * Math.max(0, t - 0.12), within(1e-9));
    }
  }

  @Test
  void theFilterMakesUpForADelayThatItKnows() throws IOException {
    String late = LINE + "plant: {delay: 0.33}\nfilter: {watch: false, slope: 8, margin: 0";
    assertThat(simulation(late + "}").run().minClearance()).isNegative();
    assertThat(simulation(late + ", delay: 0.33}").run().minClearance()).isNotNegative();
  }

  @Test
  void thePlantOfAFinishedTableMayHaveOtherConstants() throws IOException {
    problem = problem.replace("{r: 2}", "{r: 2, gain: 1}").replace("{x: vx,", "{x: gain*vx,");
    Run run = simulation(LINE + "plant: {set: {gain: 0.25}}").runUnfiltered();
    assertThat(run.state(run.size() - 1)[0]).isCloseTo(-3, within(1e-9));
    assertThat(run.warnings()).isEmpty();
    assertThat(simulation(LINE + "plant: {set: {r: 1}}").run().warnings())
        .anyMatch(warning -> warning.contains("plant.set: this leaves the dynamics as they are"));
  }

  @Test
  void noiseIsBoundedAndSeededAndLeavesTheTrueStateAlone() throws IOException {
    String noisy =
        LINE.replace("vx: 2, vy: 0", "vx: x/9, vy: y") + "plant: {noise: {x: 0.1}, seed: ";
    Run run = simulation(noisy + "1}").runUnfiltered();
    var errors =
        IntStream.range(0, run.size())
            .mapToDouble(step -> 9 * run.baseline(step)[0] - run.state(step)[0])
            .summaryStatistics();
    assertThat(errors.getMin()).isBetween(-0.1, -0.08);
    assertThat(errors.getMax()).isBetween(0.08, 0.1);
    assertThat(run.state(1))
        .containsExactly(new double[] {-5 + 0.05 * run.input(0)[0], 0}, within(1e-12));
    double[] last = run.summary().finalState();
    assertThat(simulation(noisy + "1}").unfiltered().summarize().finalState()).isEqualTo(last);
    assertThat(simulation(noisy + "2}").unfiltered().summarize().finalState()).isNotEqualTo(last);
  }

  @Test
  void aRunShowsThePlansThatWereHeld() throws IOException {
    Run run = simulation(LINE).run();
    for (int step = 0; step < run.size(); step++) {
      double[][] plan = run.plan(step);
      assertThat(plan.length).isGreaterThan(1);
      assertThat(plan[0]).containsExactly(run.state(step), within(0.11));
      for (double[] state : plan) {
        assertThat(Math.hypot(state[0], state[1])).isGreaterThanOrEqualTo(2);
      }
    }
    assertThat(simulation(LINE + "filter: {plans: false}").run().plan(3)).isEmpty();
    assertThat(simulation(LINE).runUnfiltered().plan(3)).isEmpty();
  }

  @Test
  void columnsGiveWayToStatesAndInputsOfTheSameName() throws IOException {
    problem =
        """
        states:
          status: {min: -1, max: 1, points: 2}
          clearance: {min: -1, max: 1, points: 2}
          barrier_0: {min: -1, max: 1, points: 2}
          baseline_u: {min: -1, max: 1, points: 2}
        inputs: {u: {min: -1, max: 1}, t: {min: -1, max: 1}}
        dynamics: {status: u, clearance: t, barrier_0: 0, baseline_u: 0}
        constraint: status + 2
        terminal: {set: [status >= 0]}
        horizon: 2
        steps: 4
        gamma: 0.1
        """;
    Simulation simulation =
        simulation(
            """
            table: disc.npz
            start: {status: 0, clearance: 0, barrier_0: 0, baseline_u: 0}
            duration: 1
            period: 0.5
            baseline: {u: 0, t: t}
            """);
    simulation.run().saveCsv(folder.resolve("kept.csv"));
    simulation.summarize(folder.resolve("streamed.csv"));
    assertThat(folder.resolve("streamed.csv")).hasSameTextualContentAs(folder.resolve("kept.csv"));
    assertThat(Files.readString(folder.resolve("kept.csv")))
        .startsWith(
            "t_,status,clearance,barrier_0,baseline_u,baseline_u_,baseline_t,u,t,barrier_0_,"
                + "clearance_,status_,fallback_acts\n");
  }

  @Test
  void aCancelledRunStopsAtOnceAndWritesNoFile() throws IOException {
    Simulation endless = simulation(LINE.replace("duration: 4", "duration: 5e5"));
    var polls = new AtomicInteger();
    Path csv = folder.resolve("run.csv");
    assertThatThrownBy(() -> endless.cancelWhen(() -> polls.incrementAndGet() > 9).summarize(csv))
        .isInstanceOf(CancellationException.class);
    assertThat(polls).hasValue(10);
    assertThat(csv).doesNotExist();
    Simulation interrupted =
        endless.cancelWhen(
            () -> {
              Thread.currentThread().interrupt();
              return false;
            });
    assertThatThrownBy(interrupted::summarize).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void stepTimesHaveTheirMeanAndPercentile() {
    var times = new StepTimes();
    IntStream.rangeClosed(1, 1000).forEach(micros -> times.add(1000L * micros));
    assertThat(times.meanSeconds()).isCloseTo(500.5e-6, within(1e-12));
    assertThat(times.quantileSeconds(0.99)).isBetween(990e-6, 1.01 * 990e-6);
  }

  private Simulation simulation(String text) throws IOException {
    Fixtures.table(problem, state -> Math.hypot(state[0], state[1]) - 2)
        .save(folder.resolve("disc.npz"));
    return Simulation.of(Scenario.parse(text, folder));
  }
}
