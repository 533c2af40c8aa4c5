#pragma once

namespace foreguard {

struct Transcription;
class StopState;
class SolverState;

/** A transcribed problem. It is immutable, so threads may share it. */
class Program {
 public:
  /** Decodes the two streams that the Java class ProgramWriter writes. */
  Program(const int* words, int wordCount, const double* numbers, int numberCount);
  ~Program();
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

 private:
  friend class Solver;
  Transcription* transcription_;
};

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
 * Finds witnesses for one program. Make, use and free it on one thread, and before its program.
 *
 * Arrays are row-major with one row a node, in the program's scaled units. A row of inputs holds
 * steps x inputs numbers. Results depend on the arguments alone, never on earlier calls.
 */
class Solver {
 public:
  explicit Solver(const Program& program);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /**
   * Solves a patch of a grid, where each node has two neighbours an axis (-1 for none).
   * Returns false if it was stopped.
   */
  bool solvePatch(int count, const double* states, const int* neighbours, long long seed, const StopFlag& stop,
                  double* values, signed char* status, double* inputs);

  /** Searches thoroughly at each state. `starts` may be null. Returns false if it was stopped. */
  bool solvePoints(int count, const double* states, const double* starts, const StopFlag& stop, double* values,
                   signed char* status, double* inputs);

  /** The values of inputs, clipped to their bounds: -inf where they are no witness. */
  void simulate(int count, const double* states, const double* inputs, double* values);

  /** One IPOPT run from the given inputs, which it overwrites. Returns the witness's value. */
  double solveOnce(const double* state, double* inputs);

  /** The same from the primal-dual solution of the last solveOnce or solveNext. */
  double solveNext(const double* state, double* inputs);

  /** Evaluates all derivatives at the last IPOPT solution, for benchmarks. */
  void repeatDerivatives();

  /** Factors and solves the last KKT system of the Riccati solver, for benchmarks. */
  void repeatKktSolve();

  /** IPOPT runs so far. */
  long long solves() const;

  /** Corrector runs so far. */
  long long corrections() const;

 private:
  SolverState* state_;
};

}  // namespace foreguard
