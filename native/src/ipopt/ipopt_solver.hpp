#pragma once

#include <IpAlgBuilder.hpp>
#include <IpIpoptApplication.hpp>

#include "foreguard/call.hpp"
#include "ipopt/riccati_kkt.hpp"
#include "ipopt/shooting_nlp.hpp"

namespace foreguard {

enum class IpoptOutcome { kSolved, kInfeasible, kUnfinished };

/** How a cold start's states are guessed. */
enum class Guess {
  /** By simulating the inputs. */
  kSimulated,
  /** All equal to the first, which suits unstable dynamics. */
  kHeld,
};

/**
 * One IPOPT instance. IPOPT's caches compare tags from a thread-local counter, so solves that reuse its objects must
 * share a thread. Call discardObjects before a solve on another.
 */
class IpoptSolver {
 public:
  IpoptSolver(const Transcription& problem, const Kernels& kernels, const CallOptions& options);

  /** Whether it was made with these options, as far as they concern it. */
  bool suits(const CallOptions& other) const {
    return other.tolerance == options_.tolerance && other.useMumps == options_.useMumps;
  }

  /** The next solve makes all of IPOPT's vectors, matrices and caches anew. */
  void discardObjects();

  IpoptOutcome solveCold(const double* state, const double* inputs, int reachStep, Guess guess, const StopState& stop);

  /** Starts from the corrector's primal-dual point, which must be one for this state. */
  IpoptOutcome solveFrom(const Path& path, const StopState& stop);

  /** The inputs that the last solve ended with. */
  void readInputs(double* inputs) const;

  /** The primal-dual point that the last solve ended with, as a start for the corrector. */
  Path solution(const double* state) const;

  /** The iterations of the last solve. */
  int iterations() const;

 private:
  void pose(const double* state, int reachStep, const StopState& stop);
  void copyDuals(const Path& path);
  IpoptOutcome run(bool warm, const StopState& stop);

  const Transcription& problem_;
  const CallOptions options_;
  NlpLayout layout_;
  std::unique_ptr<TapeEvaluator> stepper_;
  Ipopt::SmartPtr<ShootingNlp> nlp_;
  Ipopt::SmartPtr<RiccatiKkt> kkt_;
  Ipopt::SmartPtr<Ipopt::IpoptApplication> application_;
  Ipopt::SmartPtr<Ipopt::NLP> adapter_;
  int reachStep_ = 0;
  /** IPOPT's objects exist, and have the present problem's sparsity. */
  bool built_ = false;
};

}  // namespace foreguard
