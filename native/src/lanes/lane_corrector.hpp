#pragma once

#include <array>

#include "lanes/backward_sweep.hpp"
#include "lanes/forward_sweep.hpp"
#include "lanes/rollout.hpp"
#include "pilot.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * A primal-dual interior-point method on the epigraph form, with one job in each lane.
 *
 * A round simulates every lane's step under the Riccati feedback, keeps the steps that helped, and
 * computes the next ones. So an iterate without gaps is a simulated trajectory, and a job ends as
 * soon as its best witness is within tolerance of the bound from its duals. Its lane then takes
 * the next job.
 */
class LaneCorrector final : public Corrector {
 public:
  explicit LaneCorrector(const Transcription& problem);

  void run(JobSource& jobs, const StopState& stop) override;

 private:
  struct Slot {
    Job job;
    Pilot pilot;
    bool busy = false;
  };

  bool refill(JobSource& jobs);
  void load(int lane);
  void simulateSteps();
  void land(int k, Lanes* z);
  void keepBestWitnesses();
  void judgeTrials();
  void takeSteps();
  void takeRowSteps(const Lanes& moved);
  void prepare(int lane);
  void steer(int lane, JobSource& jobs);
  void deliver(int lane, JobSource& jobs);

  const Transcription& problem_;
  const RowLayout layout_;
  /** The input constraints and the terminal rows: those that lowering s cannot mend. */
  std::vector<int> hardRows_;
  /** The next trial's (x, s) at the first node, before any gap. */
  LaneArray firstState_;
  LaneArray bestInputs_;
  Path path_;
  Witness witness_;
  std::array<Slot, kLanes> slots_;
  Iterate point_;
  Rollout trial_;
  BackwardSweep model_;
  ForwardSweep step_;
  Lanes primalLength_ = 0.0;
  Lanes dualLength_ = 0.0;
  /** 1 where the next trial keeps the start's states, and measures its gaps. */
  Lanes pinned_ = 0.0;
  Lanes trialOpenness_ = 0.0;
  Lanes kept_ = 0.0;
  Lanes bestValue_ = 0.0;
};

}  // namespace foreguard::FOREGUARD_ISA
