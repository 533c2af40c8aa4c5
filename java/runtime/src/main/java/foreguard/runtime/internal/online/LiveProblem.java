package foreguard.runtime.internal.online;

import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.model.Predictor;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * One machine's f, h and fallback, at the present parameters and with the present maps and clouds.
 */
public final class LiveProblem {
  public final OnlineDesign design;
  public final ParametricDynamics f;
  public final LiveConstraint h;
  public final Predictor predictor;
  public final Optional<FallbackPolicy> fallback;
  public final Obstacle obstacle;

  /** The values for the next step. Only {@link OnlineState} changes them. */
  public final double[] parameters;

  final CloudFeed[] feeds;

  LiveProblem(OnlineDesign design) {
    this.design = design;
    Filter filter = design.filter();
    parameters = design.tapes().usualValues();
    f = new ParametricDynamics(design.tapes());
    h = new LiveConstraint(design.tapes());
    feeds = design.tapes().clouds().stream().map(CloudFeed::new).toArray(CloudFeed[]::new);
    predictor = new Predictor(filter.model(), filter.timing(), f);
    fallback = filter.fallback().map(law -> new FallbackPolicy(law, predictor.inputSet()));
    var frame = new ObstacleFrame(design.states(), design.states());
    obstacle = new Obstacle(h, frame, new Shift(DoubleUnaryOperator.identity()));
  }

  /** Returns the feed of a cloud, by its name. Any thread may ask. */
  public Optional<CloudFeed> feed(String name) {
    return Stream.of(feeds).filter(feed -> feed.terms.name().equals(name)).findFirst();
  }

  /** Gives the parameters to all that depends on them. */
  void applyParameters() {
    f.setParameters(parameters);
    h.setParameters(parameters);
    if (predictor.effects().isPresent()) {
      predictor.effects().get().setParameters(parameters);
    }
    if (fallback.isPresent()) {
      fallback.get().setParameters(parameters);
    }
  }

  /** Replaces the map of the same name. */
  void replace(Measured map) {
    f.replace(map);
    h.replace(map);
    predictor.effects().ifPresent(known -> known.replace(map));
    fallback.ifPresent(law -> law.replace(map));
  }
}
