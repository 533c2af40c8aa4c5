package foreguard.internal.verify;

/** The kinds of baseline, which the runs take in turn. */
enum BaselineKind {
  OWN("the scenario's baseline"),
  BARRIER_DESCENT("greedy descent of the barrier"),
  CLEARANCE_DESCENT("greedy descent of h"),
  CONSTANT("a constant corner input"),
  SWITCHING("switching corner inputs");

  private final String words;

  BaselineKind(String words) {
    this.words = words;
  }

  /** Each kind has two runs in a row: one from anywhere, and one from the safe set's edge. */
  static BaselineKind of(int run, boolean hasOwn) {
    BaselineKind[] all = values();
    int first = hasOwn ? 0 : 1;
    return all[first + run / 2 % (all.length - first)];
  }

  String words() {
    return words;
  }
}
