#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "ipopt/ipopt_solver.hpp"
#include "search/board.hpp"
#include "search/flood.hpp"
#include "search/starts.hpp"

namespace foreguard {

/**
 * Finds the best branch at each node of a patch, or at one lone state.
 *
 * IPOPT solves each branch where a start first hits it, and every node that stays in doubt. The
 * corrector prepares the starts, and carries the branches to the other nodes.
 */
class Search final : private JobSource {
 public:
  Search(const Transcription& problem, const Kernels& kernels);

  void solvePatch(int count, const double* states, const int* neighbours, std::uint64_t seed, const StopState& stop);

  /** `inputs` is one more start, or null. */
  void solvePoint(const double* state, const double* inputs, const StopState& stop);

  const Board& board() const { return board_; }
  Simulator& simulator() { return starts_.simulator(); }
  IpoptSolver& ipopt();
  long long solves() const { return solves_; }
  long long corrections() const { return corrections_; }

 private:
  enum Origin : int { kFlood, kSeed, kExploration, kIpopt };

  bool next(Job& job) override;
  void finish(const Job& job, Path& path, Witness& witness) override;

  void begin(int count, const double* states, const int* neighbours, std::uint64_t seed, const StopState& stop);
  void seed(const std::vector<int>& indices, int pool, int count);
  void seedEmptyNodes();
  bool explore();
  void earn(double starts);
  int pickNode();
  void resolveDoubts();
  bool doubtful(const Node& node) const;
  void solveEveryNode();
  void solveFromPath(int index);
  void solveFromScratch(int index, int count);
  void adopt(int index, Verdict verdict);
  void correct();

  const Transcription& problem_;
  const Kernels& kernels_;
  Board board_;
  Starts starts_;
  Flood flood_;
  std::unique_ptr<Corrector> corrector_;
  std::unique_ptr<IpoptSolver> ipopt_;
  Random random_{0};
  const StopState* stop_ = nullptr;
  std::vector<Start> seeds_;
  std::vector<Start> explorations_;
  std::vector<Start> solved_;
  Start start_;
  bool flooding_ = false;
  /** How many more starts exploration may try, and how many more its finds may earn it. */
  double budget_ = 0;
  double reserve_ = 0;
  long long solves_ = 0;
  long long corrections_ = 0;
};

}  // namespace foreguard
