package foreguard;

/** When a trajectory must be in the terminal set. */
public enum Reach {
  /** At any time node. This is the barrier's definition, and the default. */
  ANY,
  /** At the last time node. Cheaper; exact where the set is invariant, conservative elsewhere. */
  END
}
