package foreguard.benchmarks.export;

/** Both answers, whether C's is safe by a plan, and whether Java's verifier certifies that. */
record Verdict(Answer c, Answer java, boolean planned, boolean certified) {}
