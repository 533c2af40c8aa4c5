#pragma once

#include "lanes/tape_runner.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Simulates one plan a lane, with the problem's own integrator, h, F and U. Every value that the
 * solver reports comes from here.
 */
class Rollout {
 public:
  explicit Rollout(const Transcription& problem);

  /**
   * Starts from the (x, s) in the first entries of `stages`.
   *
   * `control(k, j, z)` gives input j of step k, from the variables before it in z. `land(k, z)` may move
   * the state that a step ends at. `wantedStep` is where the terminal rows are taken, or kNearestStep.
   */
  template <typename Control, typename Landing>
  void run(const Lanes& wantedStep, Control control, Landing land) {
    begin();
    const int carried = problem_.carried();
    for (int k = 0; k < problem_.steps; ++k) {
      Lanes* z = &stages[k * problem_.width()];
      for (int j = 0; j < problem_.inputCount; ++j) {
        z[carried + j] = min(problem_.upper[j], max(problem_.lower[j], control(k, j, z)));
      }
      advance(k);
      land(k + 1, z + problem_.width());
    }
    end(wantedStep);
  }

  /** z at each node. */
  LaneArray stages;
  /** The inequalities, in the order of RowLayout. */
  LaneArray rows;
  /** (x, s) at the reach step. */
  LaneArray reached;
  Lanes reachStep = 0.0;
  /** The least score, or -inf if anything on the way is not finite. */
  Lanes score = 0.0;
  /** The score where the plan is a witness, and -inf elsewhere. */
  Lanes value = 0.0;

 private:
  void begin();
  void advance(int k);
  void end(const Lanes& wantedStep);
  void evaluate(TapeRunner& runner, const Block& block, int k);
  void evaluateTerminal();

  const Transcription& problem_;
  RowLayout layout_;
  TapeRunner step_;
  TapeRunner last_;
  TapeRunner terminal_;
  Lanes miss_ = 0.0;
  Lanes inputMiss_ = 0.0;
  Lanes nearestMiss_ = 0.0;
  Lanes nearestStep_ = 0.0;
  /** Zero until something is not finite, and NaN from then on. */
  Lanes poison_ = 0.0;
};

}  // namespace foreguard::FOREGUARD_ISA
