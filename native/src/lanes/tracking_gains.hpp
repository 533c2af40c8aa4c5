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

  /** The law of each step in one lane: the path's state and input, and then the gains. */
  std::vector<double> lawOf(int lane) const;

  static int lawSize(const Transcription& problem) {
    return (problem.stateCount + problem.inputCount) * (1 + problem.inputCount);
  }

  /** Traces the input that one step's law gives at the state x. It keeps the input bounds. */
  static Values inputOf(const Transcription& problem, View law, const Values& x);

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
