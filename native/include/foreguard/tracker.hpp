#pragma once

#include "foreguard/call.hpp"

namespace foreguard {

class TrackerState;

/**
 * Follows the witnesses of one program along a moving state, for the online filter. Any one thread at a time may use
 * or free it. All numbers are in the program's scaled units. Results depend on the calls since the last search alone.
 */
class Tracker {
 public:
  /** Decodes the two streams that the Java class ProgramWriter writes. A quick one has half the lanes, and is coarser.
   */
  Tracker(const int* words, int wordCount, const double* numbers, int numberCount, bool isQuick);
  ~Tracker();
  Tracker(const Tracker&) = delete;
  Tracker& operator=(const Tracker&) = delete;

  /** As Solver::setParameters. */
  void setParameters(const double* values, int count);

  /** As Solver::define. The witnesses stay, as starts. */
  void define(int index, const int* words, int wordCount, const double* numbers, int numberCount);

  /** Compiles all the code that the calls below run, except for `search`. */
  void prepare(const CallOptions& options);

  /** Forgets all, and aims at a state. From now on, a path that misses the terminal rows by `room` is a witness. */
  void restart(const CallOptions& options, const double* state, double room);

  /** The same, and then searches as thoroughly as Solver::solvePoints, however long that takes. */
  void search(const CallOptions& options, const double* state, double room);

  /**
   * Tries cold starts until it has a witness and has tried enough, but for at most `budget` rounds. Returns how many it
   * took. The starts that have not ended go on in later rounds.
   */
  int seek(int budget, double room);

  /** By how much the best path misses the terminal rows. */
  double miss() const;

  /** Adds to one state of all that is known, as when an angle wraps. */
  void shift(int state, double change);

  /** Starts a step: picks the best branch for a state, and returns the value that it predicts, or -inf. */
  double arrive(const double* state, double* gradient);

  /** Starts jobs at up to three states. Rivals and cold starts begin at the first. Unless the caller
   * `canWait`, having a good plan, they are solved finely near the safe set's edge. */
  void launch(const double* states, int count, bool canWait);

  /** Gives the inputs of one more cold start. */
  void suggest(const double* inputs);

  /** Adds to that start a guess of the state after each step, of which the last is in F. */
  void suggestStates(const double* states);

  /**
   * Returns how many rounds it took, at most `budget`. It stops once `awaited` of the launched jobs, from the first on,
   * have ended. If that is more than were launched, it spends the whole budget.
   */
  int iterate(int budget, int awaited);

  /** The value found at the first of those states: -inf without a witness, NaN if it has not ended. */
  double solved(double* gradient) const;

  /** The best value that any branch predicts for a state, from its nearest solution, or -inf. */
  double predict(const double* state) const;

  /**
   * Writes the policy of a branch for a state, the best first, or returns false. Each step has its state, its input,
   * and for each input the derivatives by the state.
   */
  bool policy(int rank, const double* state, double* numbers) const;

 private:
  TrackerState* state_;
};

}  // namespace foreguard
