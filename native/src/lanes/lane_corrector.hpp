#pragma once

#include <array>

#include "kernels/step_controller.hpp"
#include "lanes/backward_sweep.hpp"
#include "lanes/forward_sweep.hpp"
#include "lanes/rollout.hpp"
#include "lanes/transfer.hpp"
#include "lanes/update.hpp"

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

  long long run(JobSource& jobs, const StopState& stop) override;
  bool advance(JobSource& jobs) override;
  void drop(int node) override;

 private:
  struct Slot {
    Job job;
    StepController controller;
    /** A start that is not lasting on its way into the lane, and the result on its way out. */
    Path path;
    Witness witness;
    bool busy = false;
  };

  template <typename PathOf, typename Copy>
  void transferPaths(PathOf pathOf, Copy copy);
  bool refill(JobSource& jobs);
  void load(int lane);
  void simulateSteps();
  Value control(Streams& streams, int j, const Values& z) const;
  void applyGap(Streams& streams, View z) const;
  void keepBestWitnesses();
  void judgeTrials();
  void prepare();
  bool steer(int lane);
  void deliver(const Transfer& ended, JobSource& jobs);
  void deliver(int lane, JobSource& jobs);

  const Transcription& problem_;
  const RowLayout layout_;
  /** The input constraints and the terminal rows: those that lowering s cannot mend. */
  std::vector<int> hardRows_;
  /** The next trial's (x, s) at the first node, before any gap. */
  LaneArray firstState_;
  LaneArray bestInputs_;
  std::array<Slot, kLanes> slots_;
  Iterate point_;
  Rollout trial_;
  BackwardSweep model_;
  ForwardSweep step_;
  Update update_;
  /** 1 where the next trial keeps the start's states, and measures its gaps. */
  Lanes pinned_ = 0.0;
  /** 1 where the next trial takes the point's inputs as they are, without feedback. */
  Lanes openLoop_ = 0.0;
  Lanes trialOpenness_ = 0.0;
  Lanes bestValue_ = 0.0;
};

}  // namespace foreguard::FOREGUARD_ISA
