#pragma once

#include <vector>

#include "kernels.hpp"

namespace foreguard {

/**
 * The derivative of an optimum by the first state, which is that of its Lagrangian: only the first step's rows and gap
 * hold that state. For the corrector's own estimate at any iterate, see Path::gradient.
 */
class Sensitivity {
 public:
  Sensitivity(const Transcription& problem, const Kernels& kernels);

  /** From a path that has its duals and costates. Writes one number a state. */
  void ofPath(const Path& path, double* gradient);

  /** Where the least score is the first one, so that the inputs have no effect on the value. */
  void ofFirstScore(const double* state, double* gradient);

 private:
  /** Adds the block's Jacobian by the state at `arguments_`, with a weight for each function. */
  void add(const Block& block, const std::vector<double>& weights, double* gradient) const;

  const Transcription& problem_;
  const Kernels& kernels_;
  /** The epigraph form, with the best derivatives that the problem has of it. */
  const Blocks& blocks_;
  std::vector<double> arguments_;
};

}  // namespace foreguard
