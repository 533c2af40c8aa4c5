package foreguard.runtime.internal.measured;

/** Immutable data that a problem knows by name, and that may be replaced between steps. */
public interface Sensed {
  /** Returns the name by which expressions know it. */
  String name();
}
