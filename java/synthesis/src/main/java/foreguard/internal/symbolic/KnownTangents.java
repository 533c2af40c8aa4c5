package foreguard.internal.symbolic;

/** What the forward mode has built, by entry, for later derivatives by the same variables. */
@SuppressWarnings("ArrayRecordComponent")
record KnownTangents(Weights[] edges, int[][] gradients) {
  static final KnownTangents NONE = new KnownTangents(new Weights[0], new int[0][]);
}
