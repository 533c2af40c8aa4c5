#pragma once

#include <vector>

#include "kernels/kernels.hpp"
#include "search/node_graph.hpp"
#include "search/random.hpp"

namespace foreguard {

/** Inputs to start a solver from. */
struct Start {
  int node = 0;
  Path path;
  /** The path's states are part of the guess. */
  bool keepStates = false;
  /** For a branch on its way to another node: how far it was ahead at the last one. */
  double lead = -kInfinity;
};

/**
 * Makes starts on different branches, and ranks them by simulation.
 *
 * Optimal inputs are mostly at their bounds and switch seldom, so a start is a few constant pieces.
 * The first piece, such as turning left or right, usually decides the branch.
 */
class Starts {
 public:
  Starts(const Transcription& problem, const StartOptions& options, const Kernels& kernels, NodeGraph& graph,
         Summary& summary);

  /** Sets the first scores, and settles the nodes at which a constant input reaches the ceiling. */
  void screen(const StopState& stop);

  /** Simulates `pool` random plans, and adds the best `count` with different first pieces to `out`. */
  void draw(int index, int pool, int count, Random& random, std::vector<Start>& out);

  /** One random plan, however it scores: the branches that are hardest to find have no good plan near them. */
  Start guess(int index, Random& random);

  /** A path's inputs with one change at random. */
  Start mutate(int index, const Path& path, Random& random) const;

  Start startOf(int index, const double* inputs, int reachStep) const;

  /** Every input halfway between its bounds, and every state held at the node's. */
  Start held(int index) const;

  /** Simulates one plan, and records it if it is the best witness yet. */
  Trial attempt(int index, const double* inputs);

  /** The same for plans[i] at the node indices[i]. */
  void attempt(int count, const int* indices, const double* const* plans);

  Simulator& simulator() { return *simulator_; }

 private:
  /** Fills steps [from, to) with one input, and returns a code for it. */
  int fillPiece(int from, int to, Random& random, double* plan) const;
  /** Returns the code of the first piece. */
  int fillPlan(Random& random, double* plan) const;
  /** A start with these inputs, which by chance has another reach step or holds its states. */
  Start vary(int index, const double* plan, int reachStep, Random& random) const;
  std::vector<double> corner(int code) const;
  double between(int input, double share) const;
  /** Returns how many of the nodes the plan settles. */
  int tryEverywhere(const std::vector<double>& plan, int stride);

  const Transcription& problem_;
  const StartOptions& options_;
  NodeGraph& graph_;
  Summary& summary_;
  std::unique_ptr<Simulator> simulator_;
  std::unique_ptr<TapeEvaluator> scorer_;
  std::vector<double> pool_;
  std::vector<const double*> states_;
  std::vector<const double*> plans_;
  std::vector<Trial> trials_;
};

}  // namespace foreguard
