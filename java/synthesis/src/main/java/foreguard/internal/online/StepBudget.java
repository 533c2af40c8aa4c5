package foreguard.internal.online;

import foreguard.internal.solver.TrackingSolver;
import java.util.OptionalInt;

/**
 * Rations the solver's iterations. They are counted and never timed, so runs are repeatable. A
 * search that does not end within one step goes on in the next ones.
 */
final class StepBudget {
  private static final int USUAL = 20;

  /** A step without a plan spends all that it may, so even a boundless budget must end. */
  private static final int MOST = 1000;

  /** With a good plan in hand, a step spends this share of its budget, and leaves the rest. */
  private static final double PATIENT_SHARE = 0.2;

  /** The work of the iterations in one step, which takes about 4 ms with AVX-512. */
  private static final long MOST_WORK = 5_000_000;

  /** A search has this many iterations in all. */
  private static final int SEARCH = 400;

  /** The iterations of a step that is not part of a search. */
  final int usual;

  private final TrackingSolver solver;
  private final int affordable;
  private int searchLeft;
  private int limit;
  private int allowed;
  private int spent;

  /** Takes the work of one iteration, and the user's budget if there is one. */
  StepBudget(TrackingSolver solver, long work, OptionalInt given) {
    this.solver = solver;
    affordable = (int) Math.max(1, Math.min(SEARCH, MOST_WORK / work));
    usual = Math.min(MOST, given.orElse(Math.min(USUAL, affordable)));
  }

  /** Starts a step. */
  void begin() {
    searchLeft = Math.max(0, searchLeft - spent);
    spent = 0;
    limit = Math.max(usual, Math.min(affordable, searchLeft));
    allowed = limit;
  }

  /** Starts a search. Its steps may take as many iterations as fit into their time. */
  void beginSearch() {
    searchLeft = SEARCH + spent;
    limit = Math.max(usual, affordable);
    allowed = limit;
  }

  void endSearch() {
    searchLeft = 0;
  }

  boolean isSearching() {
    return searchLeft > spent;
  }

  /** Sets whether the step has a good plan to go on with, and so gets only part of the budget. */
  void setPatient(boolean isPatient) {
    allowed = isPatient ? (int) Math.ceil(PATIENT_SHARE * usual) : limit;
  }

  /** Tries cold starts. That leaves a few iterations to adapt what they find. */
  boolean seek() {
    return spend(solver.seek(Math.max(0, allowed - spent - (int) (PATIENT_SHARE * usual))));
  }

  /**
   * Iterates until the first {@code awaited} targets are solved, or the budget is spent. For more
   * than were launched, it spends the budget. Returns whether it did any work.
   */
  boolean iterate(int awaited) {
    return spend(solver.iterate(allowed - spent, awaited));
  }

  private boolean spend(int iterations) {
    spent += iterations;
    return iterations > 0;
  }

  /** Returns how much of its usual budget the last step has spent. */
  int spent() {
    return Math.min(spent, usual);
  }
}
