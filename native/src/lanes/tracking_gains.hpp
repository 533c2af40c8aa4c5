#pragma once

#include "lanes/rollout.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Linear feedback that holds the true system on a simulated path, from a Riccati recursion. It spares the inputs that
 * are near the edge of U, and tries hardest at the step that meets F.
 */
class TrackingGains {
 public:
  TrackingGains(const Transcription& problem, const Rollout& path);

  /** Fits the gains to the rollout's present path. */
  void run();

  /** Traces the input at a routine's stage, for the state x. It keeps the input bounds. */
  Values inputAt(Streams& streams, const Values& x) const;

 private:
  void traceStage(Streams& streams);
  std::vector<Values> jacobianAt(Streams& streams) const;
  Value roomOf(Streams& streams, int input) const;

  const Transcription& problem_;
  const Rollout& path_;
  /** The number of states and inputs. */
  int size_;
  LaneArray counts_;
  /** The lower triangle of the cost to go. */
  LaneArray cost_;
  /** For each step and input, its feedback on the states and on the inputs before it. */
  LaneArray gains_;
  Routine stage_{[this](Streams& streams) { traceStage(streams); }, Routine::kBackward};
};

}  // namespace foreguard::FOREGUARD_ISA
