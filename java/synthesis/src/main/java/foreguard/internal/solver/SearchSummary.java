package foreguard.internal.solver;

import foreguard.internal.bindings.JobCounts;
import foreguard.internal.bindings.Summary;

/** Where the work of one call went: a copy of the native {@link Summary}, which explains it. */
public record SearchSummary(
    Jobs seeds,
    Jobs continuation,
    Jobs multiStart,
    Jobs ipopt,
    long rounds,
    long simulations,
    long ipoptSolves,
    long ipoptIterations) {
  /** The corrector's jobs of one origin. */
  public record Jobs(long count, long finds, long iterations) {
    Jobs(JobCounts counts) {
      this(counts.jobs(), counts.finds(), counts.iterations());
    }
  }

  SearchSummary(Summary work) {
    this(
        new Jobs(work.seeds()),
        new Jobs(work.continuation()),
        new Jobs(work.multiStart()),
        new Jobs(work.ipopt()),
        work.rounds(),
        work.simulations(),
        work.ipoptSolves(),
        work.ipoptIterations());
  }
}
