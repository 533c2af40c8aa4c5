#include "lanes/rollout.hpp"

namespace foreguard::FOREGUARD_ISA {

Rollout::Rollout(const Transcription& problem, Control control, GapShift applyGap)
    : stages((problem.steps + 1) * problem.width(), 0.0),
      rows(RowLayout(problem).count, 0.0),
      reached(problem.carried(), 0.0),
      problem_(problem),
      layout_(problem),
      control_(std::move(control)),
      applyGap_(std::move(applyGap)),
      counts_(countTo(problem.steps)) {}

void Rollout::run(const Lanes& wantedStep, bool hasGaps, int lanes) {
  const int steps = problem_.steps;
  score = kInfinity;
  miss_ = kInfinity;
  inputMiss_ = 0.0;
  nearestMiss_ = kInfinity;
  nearestStep_ = steps;
  poison_ = 0.0;
  (hasGaps ? stepWithGap_ : step_).run(0, steps, lanes, applyGap_ ? problem_.correctorLanes : kLanes);
  if (hasGaps) {
    lastGap_.run(steps);
  }
  last_.run(steps);
  reachStep = problem_.reachAny ? ifLess(wantedStep, 0.0, nearestStep_, wantedStep) : Lanes(steps);
  for (int k = problem_.reachAny ? 0 : steps; k <= steps; ++k) {
    for (int i = 0; i < problem_.carried(); ++i) {
      reached[i] = ifEqual(reachStep, k, stages[k * problem_.width() + i], reached[i]);
    }
  }
  terminal_.run();
  score = ifEqual(poison_, 0.0, score, -kInfinity);
  value = ifLess(miss_, kTerminalSlack, ifLess(inputMiss_, kInputSlack, score, -kInfinity), -kInfinity);
}

void Rollout::traceStep(Streams& streams, bool hasGaps) {
  const int carried = problem_.carried();
  const View stage = streams(stages, problem_.width());
  if (hasGaps) {
    applyGap_(streams, stage);
  }
  Values z = read(stage, carried);
  const View bounds = streams(rows, problem_.inputCount);
  for (int j = 0; j < problem_.inputCount; ++j) {
    const Value input = min(problem_.upper[j], max(problem_.lower[j], control_(streams, j, z)));
    z.push_back(input);
    stage.set(carried + j, input);
    bounds.set(layout_.lower + j, input - problem_.lower[j]);
    bounds.set(layout_.upper + j, problem_.upper[j] - input);
  }
  const Values next = evaluate(streams, problem_.quick.step, z);
  Value sum = 0.0;
  for (int i = 0; i < carried; ++i) {
    stage.set(problem_.width() + i, next[i]);
    sum += next[i];
  }
  streams(poison_).set(*streams(poison_) + nanUnlessFinite(sum));
}

void Rollout::traceLast(Streams& streams) {
  evaluate(streams, problem_.quick.last, read(streams(stages, problem_.width()), problem_.width()));
}

void Rollout::traceTerminal(Streams& streams) {
  const Block& block = problem_.quick.terminal;
  Values z = read(streams(reached), problem_.carried());
  z.resize(problem_.width());
  z.push_back(*streams(reachStep) * problem_.stepTime);
  const Values outputs = inlineTape(streams, block.values, z, jit::Accuracy::kFull);
  for (int r = 0; r < block.rowCount; ++r) {
    streams(rows).set(layout_.terminal + r, outputs[r]);
  }
}

/** Records the block's rows and measures at the routine's stage, and returns all its outputs. */
Values Rollout::evaluate(Streams& streams, const Block& block, Values z) {
  const Value k = *streams(counts_, 1);
  z.push_back(k * problem_.stepTime);
  Values outputs = inlineTape(streams, block.values, z, jit::Accuracy::kFull, block.nextCount);
  for (int r = 0; r < block.rowCount; ++r) {
    streams(rows, layout_.perStep).set(r, outputs[block.nextCount + r]);
  }
  const Value* measures = &outputs[block.functionCount()];
  streams(score).set(min(*streams(score), measures[kScore]));
  streams(inputMiss_).set(max(*streams(inputMiss_), measures[kInputMiss]));
  streams(poison_).set(*streams(poison_) + nanUnlessFinite(measures[kScore] + measures[kInputMiss]));
  if (problem_.reachAny || block.nextCount == 0) {
    const View nearest = streams(nearestMiss_);
    streams(miss_).set(min(measures[kMiss], *streams(miss_)));
    streams(nearestStep_).set(ifLess(measures[kScaledMiss], *nearest, k, *streams(nearestStep_)));
    nearest.set(min(measures[kScaledMiss], *nearest));
  }
  return outputs;
}

PlanRollout::PlanRollout(const Transcription& problem)
    : rollout(problem,
              [this](Streams& streams, int j, const Values& /*z*/) { return streams(plans_, problem_.inputCount)[j]; }),
      problem_(problem),
      plans_(problem.planSize(), 0.0) {}

void PlanRollout::run(int count, const double* const* states, const double* const* plans) {
  for (int lane = 0; lane < count; ++lane) {
    for (int i = 0; i < problem_.stateCount; ++i) {
      rollout.stages[i][lane] = states[lane][i];
    }
    for (int i = 0; i < problem_.planSize(); ++i) {
      plans_[i][lane] = plans[lane][i];
    }
  }
  rollout.run(kNearestStep);
}

}  // namespace foreguard::FOREGUARD_ISA
