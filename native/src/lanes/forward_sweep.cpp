#include "lanes/forward_sweep.hpp"

#include <algorithm>

namespace foreguard::FOREGUARD_ISA {
namespace {

/** Added curvature hides a slope. The bound counts it over this distance, plus a little for a saddle. */
constexpr double kReach = 0.3;
constexpr double kSaddleGain = 0.001;

FOREGUARD_INLINE Lanes changeOf(int function, const BlockDerivatives& part, const Lanes* jacobian,
                                const LaneArray& change) {
  Lanes sum = 0.0;
  for (int e = part.firstEntry[function]; e < part.firstEntry[function + 1]; ++e) {
    sum += jacobian[e] * change[part.block.jacobian[e].column];
  }
  return sum;
}

/** A row's term in the bound. A negative dual proves nothing, so it counts against the bound. */
FOREGUARD_INLINE Lanes boundTerm(const Lanes& dual, const Lanes& row) { return ifLess(dual, 0.0, -dual, dual * row); }

}  // namespace

ForwardSweep::ForwardSweep(const Transcription& problem)
    : slackStep(RowLayout(problem).count, 0.0),
      dualStep(slackStep),
      excessStep(problem.quick.terminal.rowCount, 0.0),
      costates(problem.steps * problem.stateCount, 0.0),
      problem_(problem),
      change_(problem.width(), 0.0),
      next_(problem.carried(), 0.0),
      reached_(problem.carried(), 0.0) {}

void ForwardSweep::run(const Iterate& point, const BackwardSweep& model) {
  const int carried = problem_.carried();
  std::fill(change_.begin(), change_.end(), 0.0);
  for (int i = 0; i < problem_.stateCount; ++i) {
    change_[i] = point.gap(0, i);
  }
  change_[problem_.stateCount] = model.levelStep;
  slackLoss = 0.0;
  dualLoss = 0.0;
  bend_ = model.levelStep;
  bound = point.stages[problem_.stateCount];
  for (int k = 0;; ++k) {
    const Lanes* jacobian = &model.jacobians[k * model.step.block.jacobian.size()];
    if (problem_.reachAny || k == problem_.steps) {
      for (int i = 0; i < carried; ++i) {
        reached_[i] = ifEqual(point.reachStep, k, change_[i], reached_[i]);
      }
    }
    for (int i = 0; k > 0 && i < problem_.stateCount; ++i) {
      bound += model.shifts[k * problem_.width() + i] * (abs(change_[i]) * kReach + kSaddleGain);
    }
    if (k == problem_.steps) {
      applyRows(point, model, model.last, jacobian, point.layout.last);
      break;
    }
    for (int j = 0; j < problem_.inputCount; ++j) {
      applyInput(point, model, k, j);
    }
    applyRows(point, model, model.step, jacobian, k * point.layout.perStep);
    advance(point, model, k, jacobian);
  }
  applyTerminal(point, model);
  bound += abs(bend_) * 0.5;
}

void ForwardSweep::advance(const Iterate& point, const BackwardSweep& model, int k, const Lanes* jacobian) {
  const int states = problem_.stateCount;
  for (int i = 0; i < states; ++i) {
    next_[i] = changeOf(i, model.step, jacobian, change_);
  }
  for (int i = 0; i < states; ++i) {
    change_[i] = point.anyOpen ? next_[i] + point.gap(k + 1, i) : next_[i];
  }
  const Lanes* kept = &model.costateModels[k * states * (states + 2)];
  for (int i = 0; i < states; ++i) {
    Lanes costate = *kept++;
    for (int j = 0; j <= states; ++j) {
      costate += *kept++ * change_[j];
    }
    costates[k * states + i] = costate;
  }
}

/** Returns the row's new dual. */
FOREGUARD_INLINE Lanes ForwardSweep::recordRow(const Iterate& point, const BackwardSweep& model, int r,
                                               const Lanes& change) {
  const Lanes dual = model.rowModels[r].target - model.rowModels[r].stiffness * change;
  const Lanes slackChange = point.rows[r] + change - point.slack[r];
  const Lanes dualChange = dual - point.dual[r];
  slackStep[r] = slackChange;
  dualStep[r] = dualChange;
  const Lanes inverse = -1.0 / (point.slack[r] * point.dual[r]);
  slackLoss = max(slackChange * point.dual[r] * inverse, slackLoss);
  dualLoss = max(dualChange * point.slack[r] * inverse, dualLoss);
  return dual;
}

void ForwardSweep::applyRows(const Iterate& point, const BackwardSweep& model, const BlockDerivatives& part,
                             const Lanes* jacobian, int firstRow) {
  for (int r = 0; r < part.block.rowCount; ++r) {
    const Lanes change = changeOf(part.block.nextCount + r, part, jacobian, change_);
    const Lanes dual = recordRow(point, model, firstRow + r, change);
    bound += boundTerm(dual, point.rows[firstRow + r]);
    bend_ += dual * change;
  }
}

void ForwardSweep::applyInput(const Iterate& point, const BackwardSweep& model, int k, int j) {
  const int at = problem_.carried() + j;
  const int index = k * problem_.inputCount + j;
  const Lanes* gains = model.gainsOf(k, j);
  Lanes change = -model.offsets[index];
  for (int i = 0; i < at; ++i) {
    change -= gains[i] * change_[i];
  }
  change_[at] = change;
  const int lower = point.layout.lower + index;
  const int upper = point.layout.upper + index;
  const Lanes slope = recordRow(point, model, lower, change) - recordRow(point, model, upper, -change) -
                      model.shifts[k * problem_.width() + at] * change;
  bound += max(slope * point.rows[lower], -slope * point.rows[upper]);
  bend_ += slope * change;
}

void ForwardSweep::applyTerminal(const Iterate& point, const BackwardSweep& model) {
  for (int i = 0; i < model.terminal.block.rowCount; ++i) {
    const int r = point.layout.terminal + i;
    const Lanes change = changeOf(i, model.terminal, model.terminalJacobian.data(), reached_);
    const Lanes dual = model.rowModels[r].target - model.rowModels[r].stiffness * change;
    const Lanes room = kMissPrice - point.dual[r];
    dualStep[r] = dual - point.dual[r];
    slackStep[r] = (point.mu - point.slack[r] * dual) / point.dual[r];
    excessStep[i] = (point.mu - point.excess[i] * (kMissPrice - dual)) / room;
    slackLoss = max(max(-slackStep[r] / point.slack[r], -excessStep[i] / point.excess[i]), slackLoss);
    dualLoss = max(max(-dualStep[r] / point.dual[r], dualStep[r] / room), dualLoss);
    bound += boundTerm(min(dual, kMissPrice), point.rows[r]) + max(0.0, dual - kMissPrice) * abs(point.rows[r]);
    bend_ += dual * change;
  }
}

}  // namespace foreguard::FOREGUARD_ISA
