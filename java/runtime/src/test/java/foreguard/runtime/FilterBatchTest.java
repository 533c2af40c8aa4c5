package foreguard.runtime;

import static foreguard.runtime.ClosedForms.DUBINS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** A batch gives what its filters would give in turn. */
class FilterBatchTest {
  private static final SafetyFilter ORIGINAL = SafetyFilter.builder(DUBINS).period(0.1).build();

  private static final class Arguments {
    final double[] times;
    final double[][] states;
    final double[][] inputs;
    final FilterStatus[] statuses;

    Arguments(int size) {
      times = new double[size];
      states = new double[size][3];
      inputs = new double[size][2];
      statuses = new FilterStatus[size];
    }

    void step(FilterBatch batch) {
      batch.step(times, states, inputs, inputs, statuses);
    }
  }

  /** Does some work in place of a step. */
  private record Busy(Runnable work) implements SteppedFilter {
    @Override
    public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
      work.run();
      input[0] = baseline[0] + 1;
      return FilterStatus.CORRECTED;
    }

    @Override
    public PlantEstimate estimate() {
      return ORIGINAL.estimate();
    }

    @Override
    public void reset() {}
  }

  private static FilterBatch busy(int size, IntConsumer work) {
    return new FilterBatch(
        IntStream.range(0, size).mapToObj(i -> new Busy(() -> work.accept(i))).toList(), 2);
  }

  private static List<SafetyFilter> filters(int size) {
    List<SafetyFilter> filters = IntStream.range(0, size).mapToObj(i -> ORIGINAL.copy()).toList();
    filters.forEach(filter -> filter.add(DUBINS).at("x", 0).at("y", 0));
    return filters;
  }

  @Test
  void theFirstInputsAreReadyBeforeTheStepEnds() {
    var arguments = new Arguments(5);
    var batch =
        new FilterBatch(IntStream.range(0, 5).mapToObj(i -> new Busy(() -> {})).toList(), 1);
    boolean[] all = {true, true, true, true, true};
    batch.start(
        all,
        arguments.times,
        arguments.states,
        arguments.inputs,
        arguments.inputs,
        arguments.statuses);

    assertThat(batch.finish(2)).isEqualTo(2);
    assertThat(Arrays.stream(arguments.inputs).map(input -> input[0]))
        .containsExactly(1., 1., 0., 0., 0.);
    assertThatThrownBy(() -> arguments.step(batch)).hasMessageContaining("another step");
    assertThat(batch.finish(5)).isEqualTo(5);
    assertThat(arguments.statuses).containsOnly(FilterStatus.CORRECTED);
  }

  @Property(tries = 6, seed = "1")
  void stepsAsItsFiltersWouldInTurn(
      @ForAll @IntRange(min = 1, max = 6) int size,
      @ForAll @IntRange(min = 1, max = 4) int threads,
      @ForAll long seed) {
    var batch = new FilterBatch(filters(size), threads);
    List<SafetyFilter> alone = filters(size);
    var random = new Random(seed);
    var given = new Arguments(size);
    Arrays.setAll(given.states, i -> new double[] {-9.5, random.nextGaussian(), 0});
    boolean[] active = new boolean[size];
    for (int k = 0; k < 12; k++) {
      var expected = new Arguments(size);
      for (int i = 0; i < size; i++) {
        active[i] = random.nextInt(5) > 0;
        given.times[i] = 0.1 * k;
        given.states[i][0] += 0.15;
        given.statuses[i] = null;
        given.inputs[i] = new double[] {1.5, random.nextGaussian()};
        double[] input = given.inputs[i].clone();
        expected.inputs[i] = input;
        if (active[i]) {
          expected.statuses[i] = alone.get(i).step(given.times[i], given.states[i], input, input);
        }
      }
      batch.step(active, given.times, given.states, given.inputs, given.inputs, given.statuses);
      assertThat(given.inputs).isDeepEqualTo(expected.inputs);
      assertThat(given.statuses).isEqualTo(expected.statuses);
    }
  }

  @Test
  void slowStepsRunSideBySide() {
    CountDownLatch[] begun = {new CountDownLatch(0)};
    FilterBatch batch =
        busy(
            2,
            i -> {
              LockSupport.parkNanos(1_000_000);
              begun[0].countDown();
              try {
                assertThat(begun[0].await(20, TimeUnit.SECONDS)).isTrue();
              } catch (InterruptedException e) {
                throw new AssertionError(e);
              }
            });
    var given = new Arguments(2);
    given.step(batch);
    begun[0] = new CountDownLatch(2);
    given.step(batch);
    assertThat(begun[0].getCount()).isZero();
  }

  @Test
  void eachFilterStepsOnceAndNothingIsAllocated() {
    FilterBatch batch = busy(8, i -> LockSupport.parkNanos(10_000));
    var given = new Arguments(8);
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 200; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      given.step(batch);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
    assertThat(Arrays.stream(given.inputs).map(input -> input[0])).containsOnly(200.0);
  }

  @Test
  void theFirstFailureIsThrownAndLeavesNoSafeStatus() {
    FilterBatch batch =
        busy(
            4,
            i -> {
              if (i % 2 == 1) {
                throw new ArithmeticException("filter " + i);
              }
            });
    var given = new Arguments(4);
    Arrays.fill(given.statuses, FilterStatus.UNCHANGED);
    assertThatThrownBy(() -> given.step(batch)).hasMessage("filter 1");
    assertThat(given.statuses)
        .extracting(FilterStatus::isSafe)
        .containsExactly(true, false, true, false);
  }

  @Test
  void misuseIsRefused() {
    assertThatThrownBy(() -> new FilterBatch(List.of(ORIGINAL, ORIGINAL)))
        .hasMessageContaining("its own copy()");
    assertThatThrownBy(() -> new FilterBatch(List.of(ORIGINAL), 0))
        .hasMessageContaining("at least 1");
    assertThatThrownBy(() -> new Arguments(3).step(new FilterBatch(filters(2))))
        .hasMessage("the batch was given 3 times; give one for each of its 2 filters");
  }
}
