#pragma once

#include "foreguard/call.hpp"

namespace foreguard {

class StopState;
class SolverState;

/** Lets any thread end the calls that watch it. */
class StopFlag {
 public:
  StopFlag();
  ~StopFlag();
  StopFlag(const StopFlag&) = delete;
  StopFlag& operator=(const StopFlag&) = delete;

  void raise();

 private:
  friend class Solver;
  StopState* state_;
};

/**
 * Finds witnesses for one program, a transcribed problem. Make, use and free it on one thread.
 *
 * Arrays are row-major with one row a node, in the program's scaled units. A row of inputs holds
 * steps x inputs numbers. Results depend on the arguments and the parameters alone, never on earlier calls.
 */
class Solver {
 public:
  /** Decodes the two streams that the Java class ProgramWriter writes. */
  Solver(const int* words, int wordCount, const double* numbers, int numberCount);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /** Sets the start time and the parameters of all later calls, if the program takes them. Nothing is compiled. */
  void setParameters(const double* values, int count);

  /**
   * Gives a map or a lookup the content that the Java class NativeCalls writes. Define each in turn before any other
   * call. Defining one again replaces it, and compiles nothing.
   */
  void define(int index, const int* words, int wordCount, const double* numbers, int numberCount);

  /**
   * Solves a patch of nodes that share their branches. Returns false if it was stopped.
   *
   * Node i has the neighbours from firstNeighbour[i] up to firstNeighbour[i + 1]: near states, never across the seam
   * of an angle. A neighbour of -1 lies beyond the patch's rim.
   */
  bool solvePatch(const CallOptions& options, int count, const double* states, const int* firstNeighbour,
                  const int* neighbours, long long seed, const StopFlag& stop, double* values, signed char* status,
                  double* inputs);

  /** Searches thoroughly at each state. `starts` may be null. Returns false if it was stopped. */
  bool solvePoints(const CallOptions& options, int count, const double* states, const double* starts,
                   const StopFlag& stop, double* values, signed char* status, double* inputs);

  /**
   * The derivative of the value by the state, at the last state that was solved alone, which must be passed again. It
   * is NaN where there is no witness, or no optimum was reached whose duals could give it.
   */
  void gradient(const double* state, double* slopes);

  /** The work of the last solvePatch or solvePoints. */
  const Summary& summary() const;

  /** The values of inputs, clipped to their bounds: -inf where they are no witness. */
  void simulate(int count, const double* states, const double* inputs, double* values);

  /**
   * Finds what inputs achieve under the true dynamics. It writes the five numbers of a Verdict for each state. The
   * inputs that they belong to, and the states at the time nodes, go to the last two arrays unless those are null.
   * Returns false if it was stopped.
   */
  bool verify(const CallOptions& options, int count, const double* states, const double* inputs, const StopFlag& stop,
              double* verdicts, double* flownInputs, double* flownStates);

 private:
  SolverState* state_;
};

}  // namespace foreguard
