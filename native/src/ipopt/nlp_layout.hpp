#pragma once

#include "problem/transcription.hpp"

namespace foreguard {

/**
 * The order of IPOPT's variables: s, u_0, x_1, u_1, ..., x_N. The first state is a parameter.
 * The equalities are the shooting gaps F(x_k, u_k) - x_{k+1}, step by step.
 */
struct NlpLayout {
  explicit NlpLayout(const Transcription& problem)
      : states(problem.stateCount), inputs(problem.inputCount), steps(problem.steps) {}

  int variableCount() const { return 1 + steps * (states + inputs); }
  int firstInput(int k) const { return 1 + k * (states + inputs); }
  int gapCount() const { return steps * states; }

  /** The variable of entry i of z_k, or -1 for the first state. */
  int variable(int k, int i) const {
    if (i == states) {
      return 0;
    }
    if (i > states) {
      return firstInput(k) + i - states - 1;
    }
    return k == 0 ? -1 : firstInput(k) - states + i;
  }

  /** The stage of a variable. s counts as the first stage's. */
  int stageOf(int variable) const { return variable == 0 ? 0 : (variable - 1 + states) / (states + inputs); }

  /** A variable's place in z. */
  int placeOf(int variable) const {
    const int place = (variable - 1 + states) % (states + inputs);
    return variable == 0 ? states : (place < states ? place : place + 1);
  }

  int states;
  int inputs;
  int steps;
};

}  // namespace foreguard
