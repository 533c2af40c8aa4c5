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

    Jobs plus(Jobs other) {
      return new Jobs(count + other.count, finds + other.finds, iterations + other.iterations);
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

  SearchSummary plus(SearchSummary other) {
    return new SearchSummary(
        seeds.plus(other.seeds),
        continuation.plus(other.continuation),
        multiStart.plus(other.multiStart),
        ipopt.plus(other.ipopt),
        rounds + other.rounds,
        simulations + other.simulations,
        ipoptSolves + other.ipoptSolves,
        ipoptIterations + other.ipoptIterations);
  }
}
