#include <algorithm>

#include "lanes/lane_corrector.hpp"
#include "lanes/lane_verifier.hpp"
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
  explicit LaneSimulator(const Transcription& problem) : layout_(problem), path_(problem) {}

  void simulate(int count, const double* const* states, const double* const* plans, Trial* trials) override {
    const Rollout& rollout = path_.rollout;
    for (int first = 0; first < count; first += kLanes) {
      const int used = std::min(kLanes, count - first);
      path_.run(used, states + first, plans + first);
      Lanes miss = 0.0;
      for (int r = layout_.terminal; r < layout_.lower; ++r) {
        miss += max(0.0, -rollout.rows[r]);
      }
      for (int lane = 0; lane < used; ++lane) {
        trials[first + lane] = {rollout.value[lane], rollout.score[lane], miss[lane],
                                static_cast<int>(rollout.reachStep[lane])};
      }
    }
  }

 private:
  RowLayout layout_;
  PlanRollout path_;
};

template <typename Interface, typename Kernel, typename Argument>
std::unique_ptr<Interface> make(const Argument& argument) {
  return std::make_unique<Kernel>(argument);
}

}  // namespace

const Kernels& kernels() {
  static constexpr Kernels kSet{FOREGUARD_NAME(FOREGUARD_ISA), make<TapeEvaluator, LaneEvaluator, Tape>,
                                make<Simulator, LaneSimulator, Transcription>,
                                make<Corrector, LaneCorrector, Transcription>,
                                make<Verifier, LaneVerifier, Transcription>};
  return kSet;
}

}  // namespace foreguard::FOREGUARD_ISA
