package foreguard.runtime.internal.online;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.measured.Measured;
import java.util.Optional;
import java.util.function.Function;

/** All that changes in an online filter: its {@link Guide}, and the parameters, maps and clouds. */
public final class OnlineState {
  /** Beyond so many periods from 0, rounding would slow or stop the state that is the time. */
  private static final double MOST_PERIODS = 4e13;

  private final Filter filter;
  private final LiveProblem problem;
  private final Guide guide;
  private final StepWatch steps;

  /**
   * For how many steps in a row a parameter of f has changed, and whether one has since the last.
   */
  private int changesInRow;

  private boolean hasChanged;
  private boolean isBlind;

  /** The user's state, and then the time if h or F depends on it. */
  private final double[] timedState;

  /** Makes a guide, which the caller must close. */
  public OnlineState(OnlineDesign design, Function<LiveProblem, Guide> guides) {
    filter = design.filter();
    problem = new LiveProblem(design);
    timedState = problem.predictor.newState();
    steps = new StepWatch(problem);
    guide = guides.apply(problem);
    forgetClouds();
  }

  /** Filters one input, under the present parameters. */
  public FilterStatus step(double now, double[] state, double[] baseline, double[] input) {
    boolean stalls =
        state.length < timedState.length && Math.abs(now) > MOST_PERIODS * filter.timing().period();
    double time = stalls ? Double.NaN : now;
    timedState[timedState.length - 1] = time;
    System.arraycopy(state, 0, timedState, 0, state.length);
    problem.applyParameters();
    changesInRow = hasChanged ? changesInRow + 1 : 0;
    hasChanged = false;
    if (changesInRow > 0) {
      guide.filterState().changeModel(changesInRow == 1);
    }
    if (steps.follow(problem.parameters)) {
      guide.refine(steps.substeps());
    }
    receiveClouds(time);
    guide.prepare(timedState);
    return filter.step(guide.filterState(), time, timedState, baseline, input);
  }

  private void receiveClouds(double time) {
    isBlind = false;
    for (int k = 0; k < problem.feeds.length && Double.isFinite(time); k++) {
      CloudFeed feed = problem.feeds[k];
      if (feed.receive(time)) {
        follow(feed);
      }
      isBlind |= !feed.isFresh(time);
    }
    guide.filterState().setBlind(isBlind);
  }

  private void follow(CloudFeed feed) {
    problem.h.follow(feed);
    guide.replace(feed.points());
    guide.filterState().verifier().changeWorld();
  }

  private void forgetClouds() {
    for (CloudFeed feed : problem.feeds) {
      feed.reset();
      follow(feed);
    }
  }

  /** Forgets all that earlier steps have left, and the clouds. */
  public void reset() {
    forgetClouds();
    guide.reset();
    guide.filterState().reset();
  }

  /** The same, and hands over the sample of each cloud, for a rehearsal from the time 0. */
  public void resetToSamples() {
    reset();
    for (CloudFeed feed : problem.feeds) {
      feed.offer(feed.terms.sample());
    }
  }

  /** Returns the guide's value, or -infinity if a cloud was stale. */
  public double value() {
    return isBlind ? Double.NEGATIVE_INFINITY : guide.value();
  }

  /** Returns whether a cloud was stale at the last step. */
  public boolean isBlind() {
    return isBlind;
  }

  /** Returns the feed of a cloud, by its name. Any thread may ask. */
  public Optional<CloudFeed> feed(String name) {
    return problem.feed(name);
  }

  /** Returns the source of its plans and values. */
  public Guide guide() {
    return guide;
  }

  /** Sets the parameter at a position. A derived fallback follows, as with a new mass. */
  public void set(int parameter, double number) {
    double[] parameters = problem.parameters;
    boolean changesTrim = parameters[1 + parameter] != number && steps.watches(1 + parameter);
    if (parameters[1 + parameter] != number) {
      guide.filterState().verifier().changeWorld();
    }
    parameters[1 + parameter] = number;
    hasChanged |= changesTrim;
    if (changesTrim && !problem.design.hasOwnFallback()) {
      problem.f.setParameters(parameters);
      problem.fallback.ifPresent(law -> law.retrim(problem.f));
    }
  }

  /** Replaces the map of the same name. The held plan counts only if it passes on the new one. */
  public void replace(Measured map) {
    problem.replace(map);
    guide.replace(map);
    guide.filterState().verifier().changeWorld();
    if (problem.design.hasMapInDynamics()) {
      guide.filterState().verifier().forget();
    }
  }
}
