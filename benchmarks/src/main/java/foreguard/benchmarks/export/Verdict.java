package foreguard.benchmarks.export;

/** Both answers, whether C's is safe by a plan, and whether the {@link Judge} passes that plan. */
record Verdict(Answer c, Answer java, boolean planned, boolean judged) {
  /**
   * Returns whether a verifier of Java's has passed C's input. A tube's gains depend on the tubes
   * that were tried before it, and only Java's own filter has tried the same ones. So its verifier
   * may vouch for an input that rests on a tube.
   */
  boolean certified() {
    return judged
        || ((c.isResumed() || c.hasTube())
            && java.status() == c.status()
            && Answer.areNear(c.input(), java.input()));
  }
}
