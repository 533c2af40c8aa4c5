#pragma once

#include <vector>

#include "path.hpp"

namespace foreguard {

/** In the order of the Java enum NodeStatus. */
enum class Status : signed char {
  kOptimal,
  kWithinTolerance,
  kSaturated,
  kFeasible,
  kNotConverged,
  kUnreachable,
  kInvalid,
};

/** What the search knows about one state. */
struct Node {
  const double* state = nullptr;
  /** The score at time 0, which no value exceeds. -inf if it is not finite. */
  double firstScore = 0;
  /** A value that ends the search here. */
  double ceiling = 0;
  Witness witness;
  /** The best primal-dual point. */
  Path path;
  /** Counts the real improvements of the path. */
  int version = 0;
  /** The value at which IPOPT last converged. */
  double solvedValue = -kInfinity;
  /** IPOPT found F locally out of reach. */
  bool refuted = false;
  /** The version of the path that IPOPT has last seen. */
  int solvedVersion = -1;
  /** Some trajectory from here was finite. */
  bool finite = false;

  bool settled() const { return witness.value >= ceiling; }
  bool witnessed() const { return witness.value > -kInfinity; }
};

/** The nodes of one search, and how they adjoin. Its storage is reused from search to search. */
class Board {
 public:
  explicit Board(const Transcription& problem) : problem_(problem) {}

  /** `neighbours` may be null. The first scores must be set before anything is recorded. */
  void reset(int count, const double* states, const int* neighbours);
  void setFirstScore(int index, double score);

  int size() const { return count_; }
  int directions() const { return 2 * problem_.stateCount; }
  Node& operator[](int index) { return nodes_[index]; }
  const Node& operator[](int index) const { return nodes_[index]; }

  /** -1 if there is none. */
  int neighbour(int index, int direction) const { return neighbours_[index * directions() + direction]; }

  void recordWitness(int index, double value, const double* inputs);

  /** Swaps in what is better. Returns true if the path is a real improvement. */
  bool record(int index, Path& path, Witness& witness);

  /** The least gain in merit that counts as an improvement on `path`. */
  double significance(const Path& path) const;

  Status status(int index) const;
  void write(int index, double* value, signed char* status, double* inputs) const;

 private:
  const Transcription& problem_;
  std::vector<Node> nodes_;
  std::vector<int> neighbours_;
  int count_ = 0;
};

}  // namespace foreguard
