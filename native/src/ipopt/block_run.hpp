#pragma once

#include <memory>
#include <vector>

#include "kernels/kernels.hpp"

namespace foreguard {

/** A block at a run of consecutive stages, evaluated with one stage a lane. */
class BlockRun {
 public:
  BlockRun(const Transcription& problem, const Block& source, int stages, const Kernels& kernels)
      : block(source),
        count(stages),
        width_(problem.width()),
        stride_(width_ + 1 + source.functionCount()),
        arguments_(stages * stride_),
        values_(source.values, stages, kernels),
        firstOrder_(source.firstOrder, stages, kernels),
        secondOrder_(source.secondOrder, stages, kernels) {}

  /** (z, t) at the i-th stage of the run. */
  double* arguments(int i) { return &arguments_[i * stride_]; }
  double* weights(int i) { return arguments(i) + width_ + 1; }

  void evaluateValues() { values_.run(*this); }
  void evaluateJacobian() { firstOrder_.run(*this); }
  void evaluateHessian() { secondOrder_.run(*this); }

  const double* values(int i) const { return values_.row(i); }
  const double* jacobian(int i) const { return firstOrder_.row(i); }
  const double* hessian(int i) const { return secondOrder_.row(i) + block.jacobian.size(); }

  const Block& block;
  const int count;
  int firstStage = 0;
  /** The NLP's constraint that is this run's first row. */
  int firstRow = 0;

 private:
  class Results {
   public:
    Results(const Tape& tape, int stages, const Kernels& kernels)
        : evaluator_(kernels.evaluator(tape)), size_(tape.outputs.size()), data_(stages * size_) {}

    void run(const BlockRun& owner) {
      evaluator_->evaluate(owner.count, owner.arguments_.data(), owner.stride_, data_.data());
    }

    const double* row(int i) const { return data_.data() + i * size_; }

   private:
    std::unique_ptr<TapeEvaluator> evaluator_;
    std::size_t size_;
    std::vector<double> data_;
  };

  int width_;
  int stride_;
  std::vector<double> arguments_;
  Results values_;
  Results firstOrder_;
  Results secondOrder_;
};

}  // namespace foreguard
