#include "lanes/forward_sweep.hpp"

namespace foreguard::FOREGUARD_ISA {
namespace {

/** Added curvature hides a slope. The bound counts it over this distance, plus a little for a saddle. */
constexpr double kReach = 0.3;
constexpr double kSaddleGain = 0.001;

/** The change of each function of a block, from its Linearisation. */
Values changesOf(const Block& block, const Values& numbers, const Values& change) {
  Values sums(block.functionCount());
  for (std::size_t e = 0; e < block.jacobian.size(); ++e) {
    sums[block.jacobian[e].row] += numbers[e] * change[block.jacobian[e].column];
  }
  return sums;
}

/** A row's term in the bound. A negative dual proves nothing, so it counts against the bound. */
Value boundTerm(Value dual, Value row) { return ifLess(dual, 0.0, -dual, dual * row); }

void add(View sum, Value term) { sum.set(*sum + term); }
void raise(View most, Value value) { most.set(max(value, *most)); }

}  // namespace

ForwardSweep::ForwardSweep(const Iterate& point, const BackwardSweep& model)
    : slackStep(point.layout.count, 0.0),
      dualStep(slackStep),
      excessStep(point.excess.size(), 0.0),
      costates(point.costates.size(), 0.0),
      point_(point),
      model_(model),
      problem_(point.problem),
      change_(problem_.carried(), 0.0),
      reached_(problem_.carried(), 0.0) {}

void ForwardSweep::run() {
  for (int i = 0; i < problem_.stateCount; ++i) {
    change_[i] = point_.gap(0, i);
  }
  change_[problem_.stateCount] = model_.levelStep;
  slackLoss = 0.0;
  dualLoss = 0.0;
  bend_ = model_.levelStep;
  bound = point_.stages[problem_.stateCount];
  (point_.anyOpen ? openStep_ : closedStep_).run(0, problem_.steps, point_.liveLanes, problem_.correctorLanes);
  end_.run();
  bound += abs(bend_) * 0.5;
}

void ForwardSweep::traceStep(Streams& streams, bool open) {
  const int states = problem_.stateCount;
  const Block& block = model_.step.block;
  const Values numbers = model_.step.recall(streams);
  Values change = arrive(streams, *streams(point_.counts, 1), numbers, block);
  for (int j = 0; j < problem_.inputCount; ++j) {
    applyInput(streams, j, numbers[block.jacobian.size() + problem_.carried() + j], change);
  }
  const Values changes = changesOf(block, numbers, change);
  const View next = streams(change_);
  for (int i = 0; i < states; ++i) {
    next.set(i, open ? changes[i] + point_.nextGap(streams, i) : changes[i]);
  }
  applyRows(streams, block, changes, point_.layout.perStep, 0);
  const View future = streams(model_.models, model_.modelSize()) + model_.modelSize();
  for (int i = 0; i < states; ++i) {
    Value costate = future[i];
    for (int j = 0; j <= states; ++j) {
      costate += future[model_.curvatureAt(i, j)] * next[j];
    }
    streams(costates, states).set(i, costate);
  }
}

void ForwardSweep::traceEnd(Streams& streams) {
  const Block& block = model_.last.block;
  const Values numbers = model_.last.recall(streams);
  const Values change = arrive(streams, problem_.steps, numbers, block);
  applyRows(streams, block, changesOf(block, numbers, change), 0, point_.layout.last);
  const Values changes =
      changesOf(model_.terminal.block, model_.terminal.recall(streams), read(streams(reached_), problem_.carried()));
  for (int i = 0; i < model_.terminal.block.rowCount; ++i) {
    applyTerminal(streams, i, changes[i]);
  }
}

/** Returns the change of (x, s) at node k. */
Values ForwardSweep::arrive(Streams& streams, Value k, const Values& numbers, const Block& block) {
  Values change = read(streams(change_), problem_.carried());
  const View reached = streams(reached_);
  for (int i = 0; (problem_.reachAny || block.nextCount == 0) && i < problem_.carried(); ++i) {
    reached.set(i, ifEqual(*streams(point_.reachStep), k, change[i], reached[i]));
  }
  Value hidden = 0.0;
  for (int i = 0; i < problem_.stateCount; ++i) {
    hidden += numbers[block.jacobian.size() + i] * (abs(change[i]) * kReach + kSaddleGain);
  }
  add(streams(bound), choose(k, hidden, 0.0));
  return change;
}

/** Returns the row's new dual. */
Value ForwardSweep::recordRow(Streams& streams, int stride, int r, Value change) {
  const RowModel row(streams, point_, stride, r);
  const Value dual = row.target - row.stiffness * change;
  const Value slackChange = row.row + change - row.slack;
  const Value dualChange = dual - row.dual;
  streams(slackStep, stride).set(r, slackChange);
  streams(dualStep, stride).set(r, dualChange);
  raise(streams(slackLoss), -slackChange * row.overSlack);
  raise(streams(dualLoss), -dualChange * row.overDual);
  return dual;
}

void ForwardSweep::applyRows(Streams& streams, const Block& block, const Values& changes, int stride, int firstRow) {
  for (int r = 0; r < block.rowCount; ++r) {
    const Value change = changes[block.nextCount + r];
    const Value dual = recordRow(streams, stride, firstRow + r, change);
    add(streams(bound), boundTerm(dual, streams(point_.rows, stride)[firstRow + r]));
    add(streams(bend_), dual * change);
  }
}

/** Appends the input's change to that of the variables before it. */
void ForwardSweep::applyInput(Streams& streams, int j, Value shift, Values& change) {
  const int inputs = problem_.inputCount;
  const View gains = streams(model_.gains, model_.gainsPerStep()) + model_.firstGain(j);
  Value move = -streams(model_.offsets, inputs)[j];
  for (int i = 0; i < problem_.carried() + j; ++i) {
    move -= gains[i] * change[i];
  }
  change.push_back(move);
  const int lower = point_.layout.lower + j;
  const int upper = point_.layout.upper + j;
  const Value lowerDual = recordRow(streams, inputs, lower, move);
  const Value upperDual = recordRow(streams, inputs, upper, -move);
  const Value slope = lowerDual - upperDual - shift * move;
  const View rows = streams(point_.rows, inputs);
  add(streams(bound), max(slope * rows[lower], -slope * rows[upper]));
  add(streams(bend_), slope * move);
}

void ForwardSweep::applyTerminal(Streams& streams, int i, Value change) {
  const int r = point_.layout.terminal + i;
  const RowModel row(streams, point_, 0, r);
  const Value mu = *streams(point_.mu);
  const Value excess = streams(point_.excess)[i];
  const Value dual = row.target - row.stiffness * change;
  const Value room = kMissPrice - row.dual;
  const Value dualChange = dual - row.dual;
  const Value slackChange = (mu - row.slack * dual) * row.overDual;
  const Value excessChange = (mu - excess * (kMissPrice - dual)) / room;
  streams(dualStep).set(r, dualChange);
  streams(slackStep).set(r, slackChange);
  streams(excessStep).set(i, excessChange);
  raise(streams(slackLoss), max(-slackChange * row.overSlack, -excessChange / excess));
  raise(streams(dualLoss), max(-dualChange * row.overDual, dualChange / room));
  add(streams(bound), boundTerm(min(dual, kMissPrice), row.row) + max(0.0, dual - kMissPrice) * abs(row.row));
  add(streams(bend_), dual * change);
}

}  // namespace foreguard::FOREGUARD_ISA
