package foreguard.internal.loop;

import foreguard.runtime.Barrier;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import java.util.Map;
import java.util.Optional;

/**
 * One copy of a table's constraint through time: its clearance is h(x - at(t)) + shift(t).
 *
 * @param at what is subtracted from each state that it names
 * @param turn the angle, for a problem with a pose
 */
public record Track(Map<String, Signal> at, Optional<Signal> turn, Signal shift) {
  /** The constraint where its problem has it. */
  public static final Track UNMOVED = new Track(Map.of(), Optional.empty(), Signal.constant(0));

  /** Copies {@code at}. */
  public Track {
    at = Map.copyOf(at);
  }

  /** Returns whether the place or the angle depends on the time. */
  public boolean moves() {
    return at.values().stream().anyMatch(signal -> !signal.isConstant())
        || turn.filter(angle -> !angle.isConstant()).isPresent();
  }

  /** Tells a barrier the present position, angle and their rates, and nothing of the future. */
  void place(Barrier barrier, double time) {
    at.forEach(
        (state, signal) -> barrier.at(state, signal.at(time), signal.rate().applyAsDouble(time)));
    turn.ifPresent(angle -> barrier.turn(angle.at(time), angle.rate().applyAsDouble(time)));
  }

  /** Puts a frame at rest where the obstacle is at a time, and returns it. */
  public ObstacleFrame place(ObstacleFrame frame, double time) {
    at.forEach((state, signal) -> frame.place(state, signal.at(time), 0));
    turn.ifPresent(angle -> frame.turn(angle.at(time), 0));
    return frame;
  }
}
