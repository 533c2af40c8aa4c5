#include <algorithm>

#include "lanes/lane_corrector.hpp"
#include "lanes/rollout.hpp"
#include "lanes/tape_runner.hpp"

#define FOREGUARD_TEXT(name) #name
#define FOREGUARD_NAME(name) FOREGUARD_TEXT(name)

namespace foreguard::FOREGUARD_ISA {
namespace {

class LaneEvaluator final : public TapeEvaluator {
 public:
  explicit LaneEvaluator(const Tape& tape)
      : runner_(tape), inputCount_(tape.inputCount), outputCount_(static_cast<int>(tape.outputs.size())) {}

  void evaluate(int count, const double* inputs, int stride, double* outputs) override {
    for (int first = 0; first < count; first += kLanes) {
      const int used = std::min(kLanes, count - first);
      for (int i = 0; i < inputCount_; ++i) {
        for (int lane = 0; lane < used; ++lane) {
          runner_.inputs()[i][lane] = inputs[(first + lane) * stride + i];
        }
      }
      runner_.run();
      for (int i = 0; i < outputCount_; ++i) {
        for (int lane = 0; lane < used; ++lane) {
          outputs[(first + lane) * outputCount_ + i] = runner_.output(i)[lane];
        }
      }
    }
  }

 private:
  TapeRunner runner_;
  int inputCount_;
  int outputCount_;
};

class LaneSimulator final : public Simulator {
 public:
  explicit LaneSimulator(const Transcription& problem)
      : problem_(problem), layout_(problem), rollout_(problem), plans_(problem.planSize(), 0.0) {}

  void simulate(int count, const double* const* states, const double* const* plans, Trial* trials) override {
    for (int first = 0; first < count; first += kLanes) {
      const int used = std::min(kLanes, count - first);
      for (int lane = 0; lane < used; ++lane) {
        load(lane, states[first + lane], plans[first + lane]);
      }
      rollout_.run(
          kNearestStep, [this](int k, int j, const Lanes* /*z*/) { return plans_[k * problem_.inputCount + j]; },
          [](int /*k*/, Lanes* /*z*/) {});
      Lanes miss = 0.0;
      for (int r = layout_.terminal; r < layout_.lower; ++r) {
        miss += max(0.0, -rollout_.rows[r]);
      }
      for (int lane = 0; lane < used; ++lane) {
        trials[first + lane] = {rollout_.value[lane], rollout_.score[lane], miss[lane],
                                static_cast<int>(rollout_.reachStep[lane])};
      }
    }
  }

 private:
  void load(int lane, const double* state, const double* plan) {
    for (int i = 0; i < problem_.stateCount; ++i) {
      rollout_.stages[i][lane] = state[i];
    }
    for (int i = 0; i < problem_.planSize(); ++i) {
      plans_[i][lane] = plan[i];
    }
  }

  const Transcription& problem_;
  RowLayout layout_;
  Rollout rollout_;
  LaneArray plans_;
};

template <typename Interface, typename Kernel, typename Argument>
std::unique_ptr<Interface> make(const Argument& argument) {
  return std::make_unique<Kernel>(argument);
}

}  // namespace

const Kernels& kernels() {
  static constexpr Kernels kSet{FOREGUARD_NAME(FOREGUARD_ISA), make<TapeEvaluator, LaneEvaluator, Tape>,
                                make<Simulator, LaneSimulator, Transcription>,
                                make<Corrector, LaneCorrector, Transcription>};
  return kSet;
}

}  // namespace foreguard::FOREGUARD_ISA
