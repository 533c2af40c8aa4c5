#include <algorithm>

#include "lanes/lane_corrector.hpp"
#include "lanes/rollout.hpp"

#define FOREGUARD_TEXT(name) #name
#define FOREGUARD_NAME(name) FOREGUARD_TEXT(name)

namespace foreguard::FOREGUARD_ISA {
namespace {

class LaneEvaluator final : public TapeEvaluator {
 public:
  explicit LaneEvaluator(const Tape& tape)
      : inputCount_(tape.inputCount - tape.parameterCount()),
        outputCount_(static_cast<int>(tape.outputs.size())),
        inputs_(inputCount_, 0.0),
        outputs_(outputCount_, 0.0),
        routine_([this, &tape](Streams& streams) {
          const Values results = inlineTape(streams, tape, read(streams(inputs_), inputCount_), jit::Accuracy::kFull);
          for (int i = 0; i < outputCount_; ++i) {
            streams(outputs_).set(i, results[i]);
          }
        }) {}

  void evaluate(int count, const double* inputs, int stride, double* outputs) override {
    for (int first = 0; first < count; first += kLanes) {
      const int used = std::min(kLanes, count - first);
      for (int i = 0; i < inputCount_; ++i) {
        for (int lane = 0; lane < used; ++lane) {
          inputs_[i][lane] = inputs[(first + lane) * stride + i];
        }
      }
      routine_.run();
      for (int i = 0; i < outputCount_; ++i) {
        for (int lane = 0; lane < used; ++lane) {
          outputs[(first + lane) * outputCount_ + i] = outputs_[i][lane];
        }
      }
    }
  }

 private:
  int inputCount_;
  int outputCount_;
  LaneArray inputs_;
  LaneArray outputs_;
  Routine routine_;
};

class LaneSimulator final : public Simulator {
 public:
  explicit LaneSimulator(const Transcription& problem)
      : problem_(problem),
        layout_(problem),
        rollout_(problem, [this](Streams& streams, int j,
                                 const Values& /*z*/) { return streams(plans_, problem_.inputCount)[j]; }),
        plans_(problem.planSize(), 0.0) {}

  void simulate(int count, const double* const* states, const double* const* plans, Trial* trials) override {
    for (int first = 0; first < count; first += kLanes) {
      const int used = std::min(kLanes, count - first);
      for (int lane = 0; lane < used; ++lane) {
        load(lane, states[first + lane], plans[first + lane]);
      }
      rollout_.run(kNearestStep);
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
