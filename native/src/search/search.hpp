#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "search/continuation.hpp"
#include "search/ipopt_polisher.hpp"
#include "search/multi_start.hpp"
#include "search/node_graph.hpp"
#include "search/plan_reuse.hpp"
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

  /** Sets the options of the solves that follow, and begins a new summary. */
  void configure(const SearchOptions& options);

  /** `inputs` holds one more start for each node, or is null. */
  void solvePatch(int count, const double* states, Adjacency adjacency, std::uint64_t seed, const StopState& stop,
                  const double* inputs = nullptr);

  /** `inputs` is one more start, or null. */
  void solvePoint(const double* state, const double* inputs, const StopState& stop);

  const NodeGraph& graph() const { return graph_; }
  Simulator& simulator() { return starts_.simulator(); }
  Verifier& verifier() { return *verifier_; }
  IpoptPolisher& polisher() { return polisher_; }
  const Summary& summary() const { return summary_; }

 private:
  enum Origin : int { kContinuation, kSeed, kMultiStart, kIpopt };

  bool next(Job& job) override;
  void finish(const Job& job, Path& path, Witness& witness) override;
  bool choose(Job& job);

  void begin(int count, const double* states, Adjacency adjacency, std::uint64_t seed, const StopState& stop);
  double verifiedValue(int index, const double* inputs);
  void addSeeds(int index, int pool, int count);
  void seedEmptyNodes();
  void conclude();
  void correct(bool spreading);

  const Transcription& problem_;
  SearchOptions options_;
  Summary summary_;
  Random random_{0};
  NodeGraph graph_;
  Starts starts_;
  Continuation continuation_;
  PlanReuse reuse_;
  MultiStart multiStart_;
  IpoptPolisher polisher_;
  std::unique_ptr<Corrector> corrector_;
  std::unique_ptr<Verifier> verifier_;
  const StopState* stop_ = nullptr;
  std::vector<Start> seeds_;
  Start start_;
  /** The verifier's work at which a wary search stops verifying. */
  long long lastWork_ = 0;
  bool spreading_ = false;
};

}  // namespace foreguard
