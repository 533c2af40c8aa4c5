#pragma once

#include <functional>
#include <vector>

#include "problem/path.hpp"
#include "search/options.hpp"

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

/** What the search knows about one state. What it reads most often comes first, in two cache lines. */
struct alignas(64) Node {
  const double* state = nullptr;
  /** No value can exceed the ceiling. The goal ends the search here, and is lower only far from the edge. */
  double ceiling = 0;
  double goal = 0;
  /** Counts the real improvements of the path. */
  int version = 0;
  /** The version of the path that IPOPT has last seen. */
  int solvedVersion = -1;
  /** The share of the horizon after which no row of a step holds the path back. */
  double lateness = 0;
  Witness witness;
  /** The best primal-dual point. */
  Path path;
  /** The value at which IPOPT last converged. */
  double solvedValue = -kInfinity;
  /** IPOPT found F locally out of reach. */
  bool refuted = false;
  /** Some trajectory from here was finite. */
  bool finite = false;

  bool settled() const { return witness.value >= goal; }
  bool witnessed() const { return witness.value > -kInfinity; }
};

/** Node i adjoins nodes[first[i]] up to nodes[first[i + 1]], where -1 lies beyond the rim. Null if none adjoin. */
struct Adjacency {
  const int* first = nullptr;
  const int* nodes = nullptr;
};

/** The nodes of one search, and how they adjoin. Its storage is reused from search to search. */
class NodeGraph {
 public:
  NodeGraph(const Transcription& problem, const SearchOptions& options) : problem_(problem), options_(options) {}

  /** The first scores must be set before anything is recorded. */
  void reset(int count, const double* states, Adjacency adjacency);
  void setFirstScore(int index, double score);

  int size() const { return count_; }
  Node& operator[](int index) { return nodes_[index]; }
  const Node& operator[](int index) const { return nodes_[index]; }

  /** A node's links to its neighbours run from its first up to the next node's first. */
  int firstLink(int index) const { return firstLink_[index]; }
  /** -1 if the link leads beyond the rim. */
  int neighbour(int link) const { return neighbours_[link]; }

  /** What the gradient of a node's path predicts for a move between two states, or 0 if it is unknown. */
  double rise(int index, const double* from, const double* to) const {
    const double* slopes = slopes_.data() + static_cast<std::ptrdiff_t>(index) * problem_.stateCount;
    double sum = 0;
    for (int i = 0; i < problem_.stateCount; ++i) {
      sum += slopes[i] * (to[i] - from[i]);
    }
    return sum;
  }

  void recordWitness(int index, double value, const double* inputs);

  /** Swaps in what is better. Returns true if the path is a real improvement. */
  bool record(int index, Path& path, Witness& witness);

  /** The least gain in merit that counts as an improvement on `path`. */
  double significance(const Path& path) const;

  /**
   * Whether a better branch could move the safe set's edge: the node lies on it, or beside a safe node. A rationed
   * search finds fewer branches by chance, so there any witness counts whose ceiling reaches the edge.
   */
  bool atStake(int index) const;

  Status status(int index) const;
  void write(int index, double* value, signed char* status, double* inputs) const;

  /** If it is set, it gives the value that a node's inputs truly have, which then replaces the simulated one. */
  std::function<double(int index, const double* inputs)> appraise;

 private:
  void describePath(int index);

  const Transcription& problem_;
  const SearchOptions& options_;
  std::vector<Node> nodes_;
  /** The paths' gradients again, made finite, and close together. */
  std::vector<double> slopes_;
  std::vector<int> firstLink_;
  std::vector<int> neighbours_;
  int count_ = 0;
};

}  // namespace foreguard
