package foreguard.runtime.internal.filter;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.PlantEstimate;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.backup.StepAside;
import foreguard.runtime.internal.backup.TableBackup;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A table's {@link SafetyFilter}: the shared {@link Filter}, and one machine's {@link FilterState}.
 */
public final class TableFilter implements SafetyFilter {
  private final Filter filter;
  private final Tuning tuning;
  private final Authority authority;
  private final List<String> states;
  private final RobustCover cover;
  final FilterState filterState;
  private final HeldPlan plan;
  private final List<TableBarrier> barriers = new ArrayList<>();

  /** Until a barrier is added, the filter may just have been left without one by mistake. */
  private boolean wasGivenBarrier;

  TableFilter(Filter filter, Authority authority, List<String> states, RobustCover cover) {
    this.filter = filter;
    this.authority = authority;
    this.states = states;
    this.cover = cover;
    tuning = filter.tuning();
    var predictor = new Predictor(filter.model(), filter.timing(), filter.model().dynamics().get());
    var barrierSet = new BarrierSet();
    var policy = new TableBackup(predictor, barrierSet);
    var deadlock = new StepAside(barrierSet, policy, filter.timing());
    TerminalSet end = authority.isLost() ? new Standoff(barrierSet, predictor) : barrierSet;
    Optional<FallbackPolicy> fallback =
        filter.fallback().map(law -> new FallbackPolicy(law, predictor.inputSet()));
    filterState = new FilterState(tuning, predictor, fallback, barrierSet, end, policy, deadlock);
    plan = new PlanView(filterState, states.size(), false);
  }

  /**
   * Returns the paper's filter with no barriers, which only moves an input into U and needs no f.
   */
  public static SafetyFilter limiter(ModelTapes system, Extent box) {
    double[] ones = new double[system.inputs().size()];
    Arrays.fill(ones, 1);
    var model =
        new Model(
            box.axes(),
            () -> (state, input, rate) -> {},
            () -> system.newInputSet(InputSpace.diagonal(ones)));
    var tuning = new Tuning(1, 1, 0, 1, 1, false, 0, 0, Optional.empty(), true, false, false);
    var limiter =
        new TableFilter(
            new Filter(model, tuning, new PlanTiming(1, 1, 1, 1, 1), Optional.empty()),
            Authority.WHOLE,
            box.names(),
            RobustCover.NONE);
    limiter.wasGivenBarrier = true;
    return limiter;
  }

  @Override
  public SafetyFilter copy() {
    return new TableFilter(filter, authority, states, cover);
  }

  @Override
  public Barrier add(BarrierTable added) {
    GridTable table = GridTable.of(added);
    TableData data = table.data();
    cover.admit(data, tuning);
    data.plant()
        .flatMap(ModelTapes::uncertainty)
        .ifPresent(
            declared ->
                UncertaintyCover.require(
                    filter.model().uncertainty(), states, declared, data.extent().names()));
    DoubleUnaryOperator alpha = tuning.alphaFor(data.plant());
    var frame = new ObstacleFrame(table.grid().names(), states, data.geometry().pose());
    var placed = PlacedBarrier.of(data, table.largestValue(), frame, new Shift(alpha));
    var barrier =
        new TableBarrier(
            table,
            placed.obstacle(),
            filterState.add(placed, alpha),
            filterState.verifier(),
            states.size(),
            tuning.period());
    barriers.add(barrier);
    wasGivenBarrier = true;
    return barrier;
  }

  @Override
  public boolean remove(Barrier barrier) {
    int position = barriers.indexOf(barrier);
    if (position >= 0) {
      filterState.remove(barriers.remove(position).condition);
    }
    return position >= 0;
  }

  @Override
  public List<Barrier> barriers() {
    return List.copyOf(barriers);
  }

  @Override
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    Require.length("state", state.length, states.size());
    Require.length("baseline", baseline.length, filterState.standIns.baseline.length);
    Require.length("input", input.length, filterState.standIns.baseline.length);
    FilterStatus status = filter.step(filterState, time, state, baseline, input);
    return wasGivenBarrier ? status : FilterStatus.INVALID_INPUT;
  }

  @Override
  public HeldPlan plan() {
    return plan;
  }

  @Override
  public boolean fallbackActs() {
    return filterState.fallbackActs();
  }

  @Override
  public PlantEstimate estimate() {
    return filterState.estimate();
  }

  @Override
  public void reset() {
    filterState.reset();
  }

  @Override
  public double slope() {
    return tuning.slope();
  }

  @Override
  public double margin() {
    return tuning.margin();
  }

  @Override
  public double lookahead() {
    return tuning.lookahead();
  }

  @Override
  public double period() {
    return tuning.period();
  }

  @Override
  public double horizon() {
    return filter.timing().horizon();
  }

  @Override
  public List<String> warnings() {
    double largestValue =
        barriers.stream().mapToDouble(TableBarrier::largestValue).min().orElse(Double.NaN);
    double most = tuning.alpha().orElse(z -> tuning.slope() * z).applyAsDouble(largestValue);
    List<String> warnings = new ArrayList<>();
    if (tuning.margin() > 0 && tuning.margin() >= most) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the margin %.3g cannot be met: b is at most %.3g, where alpha is %.3g; lower the"
                  + " margin, or raise the slope",
              tuning.margin(),
              largestValue,
              most));
    }
    return List.copyOf(warnings);
  }

  @Override
  public double leastBarrierValue() {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < barriers.size(); i++) {
      if (barriers.get(i).isActive()) {
        least = Math.min(least, barriers.get(i).value());
      }
    }
    return least;
  }

  @Override
  public Optional<Barrier> bindingBarrier() {
    for (int i = 0; i < barriers.size(); i++) {
      if (filterState.binds(barriers.get(i).condition)) {
        return barriers.get(i).asOptional;
      }
    }
    return Optional.empty();
  }
}
