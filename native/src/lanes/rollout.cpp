#include "lanes/rollout.hpp"

#include <algorithm>

namespace foreguard::FOREGUARD_ISA {

Rollout::Rollout(const Transcription& problem)
    : stages((problem.steps + 1) * problem.width(), 0.0),
      rows(RowLayout(problem).count, 0.0),
      reached(problem.carried(), 0.0),
      problem_(problem),
      layout_(problem),
      step_(problem.quick.step.values),
      last_(problem.quick.last.values),
      terminal_(problem.quick.terminal.values) {}

void Rollout::begin() {
  score = kInfinity;
  miss_ = kInfinity;
  inputMiss_ = 0.0;
  nearestMiss_ = kInfinity;
  nearestStep_ = problem_.steps;
  poison_ = 0.0;
}

void Rollout::evaluate(TapeRunner& runner, const Block& block, int k) {
  const int width = problem_.width();
  Lanes* in = runner.inputs();
  for (int i = 0; i < width; ++i) {
    in[i] = stages[k * width + i];
  }
  in[width] = k * problem_.stepTime;
  runner.run();
  for (int r = 0; r < block.rowCount; ++r) {
    rows[k * layout_.perStep + r] = runner.output(block.nextCount + r);
  }
  const int measures = block.functionCount();
  const Lanes& here = runner.output(measures + kScore);
  const Lanes& inputMiss = runner.output(measures + kInputMiss);
  score = min(score, here);
  inputMiss_ = max(inputMiss_, inputMiss);
  poison_ += (here + inputMiss) * 0.0;
  if (problem_.reachAny || k == problem_.steps) {
    const Lanes& scaled = runner.output(measures + kScaledMiss);
    miss_ = min(runner.output(measures + kMiss), miss_);
    nearestStep_ = ifLess(scaled, nearestMiss_, k, nearestStep_);
    nearestMiss_ = min(scaled, nearestMiss_);
  }
}

void Rollout::advance(int k) {
  evaluate(step_, problem_.quick.step, k);
  const int carried = problem_.carried();
  Lanes* z = &stages[k * problem_.width()];
  for (int j = 0; j < problem_.inputCount; ++j) {
    rows[layout_.lower + k * problem_.inputCount + j] = z[carried + j] - problem_.lower[j];
    rows[layout_.upper + k * problem_.inputCount + j] = problem_.upper[j] - z[carried + j];
  }
  Lanes sum = 0.0;
  for (int i = 0; i < carried; ++i) {
    z[problem_.width() + i] = step_.output(i);
    sum += step_.output(i);
  }
  poison_ += sum * 0.0;
}

void Rollout::end(const Lanes& wantedStep) {
  evaluate(last_, problem_.quick.last, problem_.steps);
  reachStep = problem_.reachAny ? ifLess(wantedStep, 0.0, nearestStep_, wantedStep) : Lanes(problem_.steps);
  evaluateTerminal();
  score = ifEqual(poison_, 0.0, score, -kInfinity);
  value = ifLess(miss_, kTerminalSlack, ifLess(inputMiss_, kInputSlack, score, -kInfinity), -kInfinity);
}

void Rollout::evaluateTerminal() {
  for (int k = problem_.reachAny ? 0 : problem_.steps; k <= problem_.steps; ++k) {
    for (int i = 0; i < problem_.carried(); ++i) {
      reached[i] = ifEqual(reachStep, k, stages[k * problem_.width() + i], reached[i]);
    }
  }
  std::copy(reached.begin(), reached.end(), terminal_.inputs());
  terminal_.run();
  for (int r = 0; r < problem_.quick.terminal.rowCount; ++r) {
    rows[layout_.terminal + r] = terminal_.output(r);
  }
}

}  // namespace foreguard::FOREGUARD_ISA
