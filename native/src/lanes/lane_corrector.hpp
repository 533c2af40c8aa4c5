#pragma once

#include <array>

#include "lanes/backward_sweep.hpp"
#include "lanes/forward_sweep.hpp"
#include "lanes/rollout.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * A primal-dual interior-point method on the epigraph form, with one job in each lane.
 *
 * A round simulates every lane's step under the Riccati feedback, keeps the steps that helped, and
 * computes the next ones. So every iterate is a simulated trajectory, and a job ends as soon as its
 * best witness is within tolerance of the bound from its duals. Its lane then takes the next job.
 */
class LaneCorrector final : public Corrector {
 public:
  explicit LaneCorrector(const Transcription& problem);

  void run(JobSource& jobs, const StopState& stop) override;

 private:
  struct Slot {
    Job job;
    bool busy = false;
    bool warm = false;
    int rounds = 0;
    bool fresh = true;
    /** The merit that the start's gradient predicts at this node. */
    double predicted = 0;
    double score = 0;
    double merit = 0;
    double miss = 0;
    double gap = 0;
  };

  bool refill(JobSource& jobs);
  void load(int lane);
  void simulateSteps();
  void priceTrial();
  void judge(int lane);
  void takeSteps();
  void centre(int lane);
  bool review(int lane);
  void planStep(int lane);
  void deliver(int lane, JobSource& jobs);
  double neededGap(const Slot& slot) const;

  const Transcription& problem_;
  const RowLayout layout_;
  /** The barrier parameter at which the gap falls within tolerance. */
  const double finalMu_;
  /** The input constraints and the terminal rows: those that lowering s cannot mend. */
  std::vector<int> hardRows_;
  Iterate point_;
  Rollout trial_;
  BackwardSweep model_;
  ForwardSweep step_;
  std::array<Slot, kLanes> slots_;
  LaneArray firstState_;
  Lanes primalLength_ = 0.0;
  Lanes dualLength_ = 0.0;
  /** 1 where the next trial keeps the start's states, and measures its gaps. */
  Lanes pinned_ = 0.0;
  Lanes trialOpenness_ = 0.0;
  Lanes trialMiss_ = 0.0;
  Lanes trialGain_ = 0.0;
  Lanes accepted_ = 0.0;
  Lanes bestValue_ = 0.0;
  LaneArray bestInputs_;
  Path path_;
  Witness witness_;
};

}  // namespace foreguard::FOREGUARD_ISA
