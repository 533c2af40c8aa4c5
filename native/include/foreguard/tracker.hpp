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
  /** Decodes the two streams that the Java class ProgramWriter writes. */
  Tracker(const int* words, int wordCount, const double* numbers, int numberCount);
  ~Tracker();
  Tracker(const Tracker&) = delete;
  Tracker& operator=(const Tracker&) = delete;

  /** As Solver::setParameters. */
  void setParameters(const double* values, int count);

  /** As Solver::define. The witnesses stay, as starts. */
  void define(int index, const int* words, int wordCount, const double* numbers, int numberCount);

  /**
   * Forgets all, searches as thoroughly as Solver::solvePoints, and returns by how much the best path misses the
   * terminal rows. From now on, a path that misses them by at most `room` counts as a witness.
   */
  double search(const CallOptions& options, const double* state, double room);

  /** Adds to one state of all that is known, as when an angle wraps. */
  void shift(int state, double change);

  /** Starts a step: picks the best branch for a state, and returns the value that it predicts, or -inf. */
  double arrive(const double* state, double* gradient);

  /** Starts jobs at the step's own state, then after its proposed input, then after others. */
  void launch(const double* states, int count);

  /** Gives the inputs of one more cold start. */
  void suggest(const double* inputs);

  /** Adds to that start a guess of the state after each step, of which the last is in F. */
  void suggestStates(const double* states);

  /**
   * Returns how many rounds it took, at most `budget`. It stops once `awaited` of the launched jobs, from the first on,
   * have ended. If that is more than were launched, it spends the whole budget.
   */
  int iterate(int budget, int awaited);

  /** The value that this step's job found at its own state: -inf without a witness, NaN if it has not ended. */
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
