#pragma once

#include <memory>
#include <vector>

#include "ipopt/ipopt_solver.hpp"
#include "search/node_graph.hpp"
#include "search/starts.hpp"

namespace foreguard {

/** Runs IPOPT at the nodes of a graph, and records what the simulation of its inputs confirms. */
class IpoptPolisher {
 public:
  IpoptPolisher(const Transcription& problem, const SearchOptions& options, const Kernels& kernels, NodeGraph& graph,
                Starts& starts, Summary& summary)
      : problem_(problem),
        options_(options),
        kernels_(kernels),
        graph_(graph),
        starts_(starts),
        summary_(summary),
        inputs_(problem.planSize()) {}

  void reset(const StopState& stop);

  /** From the corrector's path, unless IPOPT has seen it. */
  void solveFromPath(int index);

  /** From one start that holds the node's state, and the rest from the best simulated plans. */
  void solveFromScratch(int index, int count, Random& random);

  /** Solves the nodes that the corrector left in doubt. Returns false if there are none. */
  bool resolveDoubts();

  /** With the p-norm, IPOPT's witness replaces the search's, though it is lower. */
  void solveEveryNode();

  /** Hands out the solutions that beat their node's path, for the corrector to take up. */
  bool next(Start& start);

  IpoptSolver& ipopt();

  /** Lets the solves that follow run on the calling thread, whichever ran those before. */
  void moveToThisThread();

 private:
  bool worthSolving(int index) const;
  double simulateSolution(int index, IpoptOutcome outcome);
  void adopt(int index, IpoptOutcome outcome);

  const Transcription& problem_;
  const SearchOptions& options_;
  const Kernels& kernels_;
  NodeGraph& graph_;
  Starts& starts_;
  Summary& summary_;
  std::unique_ptr<IpoptSolver> ipopt_;
  const StopState* stop_ = nullptr;
  std::vector<double> inputs_;
  std::vector<Start> better_;
};

}  // namespace foreguard
