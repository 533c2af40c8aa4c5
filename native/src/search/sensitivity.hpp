#pragma once

#include "problem/path.hpp"

// The derivative of an optimum by the first state is that of its Lagrangian, in which only the first step's rows and
// gap hold that state. For the corrector's own estimate at any iterate, see Path::gradient.
namespace foreguard {

/** From a path that has its duals and costates. Writes one number a state. */
void gradientOfPath(const Transcription& problem, const Path& path, double* gradient);

/** Where the least score is the first one, so that the inputs have no effect on the value. */
void gradientOfFirstScore(const Transcription& problem, const double* state, double* gradient);

}  // namespace foreguard
