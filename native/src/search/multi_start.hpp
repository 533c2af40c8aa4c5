#pragma once

#include <vector>

#include "search/branch_predictor.hpp"
#include "search/node_graph.hpp"
#include "search/risk.hpp"
#include "search/starts.hpp"

namespace foreguard {

/**
 * Looks for branches that no node has yet, with starts at nodes that are already solved.
 *
 * It goes on until a run of starts has found nothing. The length of that run, its patience, follows
 * the evidence: rivals add a little, and finds a lot. Both count for more where the grid is coarse,
 * since the continuation then carries a branch less far. A smooth problem gets few starts, a rugged one many.
 * Each goes to a risky node, and what the evidence adds is spent only on those.
 *
 * A large table rations its starts. It has few but for those that finds earn, and most go to the nodes at stake.
 */
class MultiStart {
 public:
  MultiStart(const SearchOptions& options, const NodeGraph& graph, Starts& starts, Random& random)
      : options_(options), tuning_(options.multiStart), graph_(graph), starts_(starts), random_(random) {}

  /** Sets the patience without any evidence, and how many starts there may be beyond it in all. */
  void reset(double patience, double reserve);

  /** Returns false if there is no start to try at present. */
  bool next(Start& start, double coarseness = 1);

  /** Call with every finished job, before the graph records it. `own` marks the jobs of next(). */
  void observe(const Job& job, const Path& path, bool own);

  /** Call when a job of next() has improved a node. */
  void reward(int index, double coarseness);

  /** Adds starts at the foot of each cliff that has had none yet. Returns false if there is none. */
  bool visitCliffs();

 private:
  struct Tally {
    Experience experience;
    int starts = 0;
    int rivals = 0;
    int predictedStarts = 0;
    bool visited = false;
  };

  /** Many starts at one node. Half of them vary the path of the node `model`. */
  struct Visit {
    int node;
    int model;
    int startsLeft;
  };

  struct Pick {
    int node = -1;
    double risk = 0;
  };

  double patience(double coarseness) const;
  double density() const;
  double leastRisk() const;
  /** Whether a start at this node takes nothing from the spare ones. */
  bool entitled(int index) const;
  bool eligible(int index) const { return spareLeft_ >= 1 || entitled(index); }
  bool refill(double coarseness);
  Pick pickNode();
  int cliffAbove(int index) const;
  void addStart(int index);
  void addVisitStart();
  void scatter(int index);
  void forwardLoser(const Job& job, const Path& loser);

  const SearchOptions& options_;
  const MultiStartOptions& tuning_;
  const NodeGraph& graph_;
  Starts& starts_;
  Random& random_;
  const BranchPredictor predictor_{options_.predictor, graph_};
  std::vector<Start> waiting_;
  std::vector<Visit> visits_;
  std::vector<Tally> tallies_;
  double leastPatience_ = 0;
  double rivalPatience_ = 0;
  double startsLeft_ = 0;
  /** What is left of the ration, and of the part of it that any node may have. */
  double ration_ = 0;
  double spareLeft_ = 0;
  int startsSinceFind_ = 0;
  /** From 0 where the continuation carries every branch with ease, to 1. */
  double ruggedness_ = 1;
  int picks_ = 0;
  /** The finds that came apart from each other, and all. */
  int finds_ = 0;
  int allFinds_ = 0;
};

}  // namespace foreguard
