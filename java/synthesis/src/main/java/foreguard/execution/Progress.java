package foreguard.execution;

import java.time.Duration;
import java.util.Optional;

/**
 * How far a synthesis has come.
 *
 * @param done the nodes that are finished, the resumed ones included
 * @param total the nodes of the grid
 * @param resumed the nodes that came from a checkpoint
 * @param elapsed the time since this run began to solve
 */
public record Progress(long done, long total, long resumed, Duration elapsed) {
  /** Returns the time left at this run's speed, or nothing until it has finished a node. */
  public Optional<Duration> remaining() {
    if (done <= resumed) {
      return Optional.empty();
    }
    return Optional.of(elapsed.multipliedBy(total - done).dividedBy(done - resumed));
  }
}
