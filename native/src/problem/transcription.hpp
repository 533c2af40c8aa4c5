#pragma once

#include <vector>

#include "problem/tape.hpp"

namespace foreguard {

/** The place of a nonzero. */
struct Entry {
  int row;
  int column;
};

/**
 * A function of one stage's variables z = (x, s, u) and its time t, with sparse derivatives.
 *
 * Its functions are, in order: the next (x, s), if the block takes a step; rows that must be
 * >= 0; and terms of the cost.
 */
struct Block {
  int nextCount = 0;
  int rowCount = 0;
  int costCount = 0;
  /** Sorted by row. */
  std::vector<Entry> jacobian;
  /** The lower triangle. */
  std::vector<Entry> hessian;
  /** (z, t) -> the functions, then the measures. */
  Tape values;
  /** (z, t) -> the Jacobian's entries. Only IPOPT's blocks have it. */
  Tape firstOrder;
  /** (z, t, a weight a function) -> the Jacobian's entries, then those of the weighted Hessian. */
  Tape secondOrder;

  int functionCount() const { return nextCount + rowCount + costCount; }
};

/** What a block's values tape says about a witness. These use the true h, F and U. */
enum Measure : int {
  /** The least score that the block checks. */
  kScore,
  /** How far the block's node is from F, in the user's units. */
  kMiss,
  /** The same in the units of the terminal rows. */
  kScaledMiss,
  /** How far the input breaks the input constraints. */
  kInputMiss,
  kMeasureCount,
};

/** The blocks of a multiple-shooting NLP: steps 0 to N - 1, node N, and F at the reach step. */
struct Blocks {
  Block step;
  Block last;
  Block terminal;
};

/** The problem in continuous time, against which witnesses are verified. Its tapes take (z, t). */
struct Continuous {
  /** f. */
  Tape rates;
  /** Parts whose least is the score. */
  Tape scores;
  /** The score counts at all times, or else at this many evenly spaced ones in each step. */
  bool atAllTimes = true;
  int checks = 1;
  /** A simulated value stands if its witness comes this close to it. */
  double slack = 0;
};

/** A problem as the solvers see it. */
struct Transcription {
  int stateCount = 0;
  int inputCount = 0;
  int steps = 0;
  /** The first rows of a step are score - s. The rest are input constraints. */
  int scoreRows = 0;
  bool reachAny = false;
  /** IPOPT minimises the p-norm at every node, and its result replaces the search's. */
  bool pNorm = false;
  /** The most jobs that its corrector is given at once. Half the lanes make a round much shorter. */
  int correctorLanes = kLanes;
  double stepTime = 0;
  /** The level of saturation, or +inf. */
  double cap = 0;
  std::vector<double> lower;
  std::vector<double> upper;
  /** Shared with every tape. */
  std::shared_ptr<Parameters> parameters = std::make_shared<Parameters>();
  /** With exact derivatives, for IPOPT. */
  Blocks exact;
  /** The epigraph form with exact values, and derivatives from a cheaper integrator. */
  Blocks quick;
  Continuous continuous;
  /** The maps and lookups, shared with every tape. */
  std::shared_ptr<MeasuredList> measured = std::make_shared<MeasuredList>();

  /** The size of (x, s). */
  int carried() const { return stateCount + 1; }
  /** The size of z. */
  int width() const { return stateCount + 1 + inputCount; }
  int planSize() const { return steps * inputCount; }

  /** Sets the parameters of all later work. Throws std::invalid_argument unless there is one finite value for each. */
  void setParameters(const double* values, int count) const;
  /** Adds the next map or lookup, or replaces an earlier one. See Measured::define. */
  void define(int index, std::vector<int> words, std::vector<double> numbers) const;
};

/** Reads and validates a transcription. Throws std::invalid_argument. */
Transcription decode(const int* words, int wordCount, const double* numbers, int numberCount);

}  // namespace foreguard
