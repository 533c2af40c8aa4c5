#include "lanes/update.hpp"

namespace foreguard::FOREGUARD_ISA {
namespace {

/** No step takes a slack or a dual below this share of itself. */
constexpr double kLeastShare = 0.01;

/** No product of a slack and its dual falls below this share of mu. */
constexpr double kLeastCentrality = 0.02;

Value along(Value value, Value length, Value step) { return max(value + length * step, value * kLeastShare); }

/**
 * The point with slack * dual = mu and slack - spring * dual = offset. A row that the move has broken gets a larger
 * dual, and one that it has freed a smaller one. Of slack and spring * dual, the smaller is `product / larger`.
 */
struct Centre {
  Centre(Value offset, Value springTimesMu)
      : half(offset * 0.5), product(springTimesMu), larger(abs(half) + sqrt(product + half * half)) {}

  Value half;
  Value product;
  Value larger;
};

}  // namespace

Update::Update(Iterate& point, const Rollout& trial, const ForwardSweep& step)
    : point_(point), trial_(trial), step_(step), problem_(point.problem) {}

void Update::run() {
  moved_ = kept * primalLength;
  drop_ = choose(fresh, trial_.stages[problem_.stateCount] - level, 0.0);
  cold_ = choose(warm, 0.0, fresh);
  spring_ = choose(warm, 10.0, 3.0);
  overSpring_ = 1.0 / spring_;
  for (int i = 0; i < problem_.carried(); ++i) {
    point_.reached[i] = choose(kept, trial_.reached[i], point_.reached[i]);
  }
  point_.reachStep = choose(kept, trial_.reachStep, point_.reachStep);
  end_.run();
  steps_.run(0, problem_.steps, point_.liveLanes, problem_.correctorLanes);
}

void Update::traceStep(Streams& streams) {
  const RowLayout& layout = point_.layout;
  takeStage(streams, 0, problem_.width());
  const View costates = streams(point_.costates, problem_.stateCount);
  for (int i = 0; i < problem_.stateCount; ++i) {
    const Value change = streams(step_.costates, problem_.stateCount)[i] - costates[i];
    const Value held = choose(*streams(cold_), 0.0, costates[i]);
    costates.set(i, choose(*streams(moved_), costates[i] + *streams(dualLength) * change, held));
  }
  for (int r = 0; r < layout.perStep; ++r) {
    updateRow(streams, layout.perStep, r, r < problem_.scoreRows ? Row::kScore : Row::kInputConstraint);
  }
  for (int j = 0; j < problem_.inputCount; ++j) {
    updateRow(streams, problem_.inputCount, layout.lower + j, Row::kBound);
    updateRow(streams, problem_.inputCount, layout.upper + j, Row::kBound);
  }
}

void Update::traceEnd(Streams& streams) {
  takeStage(streams, problem_.steps * problem_.width(), 0);
  for (int r = point_.layout.last; r < point_.layout.terminal; ++r) {
    updateRow(streams, 0, r, Row::kScore);
  }
  for (int i = 0; i < problem_.quick.terminal.rowCount; ++i) {
    updateTerminalRow(streams, i);
  }
}

void Update::takeStage(Streams& streams, int first, int stride) {
  const View z = streams(point_.stages, stride) + first;
  for (int i = 0; i < problem_.width(); ++i) {
    const Value taken = choose(*streams(kept), streams(trial_.stages, stride)[first + i], z[i]);
    z.set(i, i == problem_.stateCount ? choose(*streams(fresh), *streams(level), taken) : taken);
  }
}

Value Update::takeRow(Streams& streams, int stride, int r, bool isScore) {
  const View rows = streams(point_.rows, stride);
  rows.set(r, choose(*streams(kept), streams(trial_.rows, stride)[r] + (isScore ? *streams(drop_) : 0.0), rows[r]));
  return rows[r];
}

Update::Pair Update::stepped(Streams& streams, int stride, int r) const {
  return {along(streams(point_.slack, stride)[r], *streams(moved_), streams(step_.slackStep, stride)[r]),
          along(streams(point_.dual, stride)[r], *streams(dualLength), streams(step_.dualStep, stride)[r])};
}

/** A slack takes its row's value where that is about as large or larger. No lane needs both divisions. */
void Update::updateRow(Streams& streams, int stride, int r, Row kind) {
  const Value row = takeRow(streams, stride, r, kind == Row::kScore);
  const Value mu = *streams(point_.mu);
  const Value spring = kind == Row::kBound ? *streams(spring_) : 1.0;
  const Value overSpring = kind == Row::kBound ? *streams(overSpring_) : 1.0;
  const Centre centre(row - spring * choose(*streams(warm), streams(point_.dual, stride)[r], 0.0), spring * mu);
  const Pair step = stepped(streams, stride, r);
  const Value slack = ifLess(step.slack * 0.9, row, row, step.slack);
  const Value isFresh = *streams(fresh);
  const Value quotient = choose(isFresh, centre.product, mu * kLeastCentrality) / choose(isFresh, centre.larger, slack);
  write(streams, stride, r,
        {choose(centre.half, centre.larger, quotient), choose(centre.half, quotient, centre.larger) * overSpring},
        {slack, max(step.dual, quotient)});
}

void Update::updateTerminalRow(Streams& streams, int i) {
  const int r = point_.layout.terminal + i;
  const Value row = takeRow(streams, 0, r, false);
  const Value mu = *streams(point_.mu);
  const Value known = streams(point_.dual)[r];
  const Centre centre(row - choose(*streams(warm), known, 0.0), mu);
  const Value room = min(mu / max(1e-12, -row), kMissPrice / 2);
  const Value centred = min(kMissPrice - room, choose(centre.half, mu / centre.larger, centre.larger));

  const Pair step = stepped(streams, 0, r);
  const Value dual = min(step.dual, kMissPrice - (kMissPrice - known) * kLeastShare);
  const View excess = streams(point_.excess);
  const Value needed = ifLess(kMissPrice / 2, dual, step.slack - row, 0.0);
  const Value grown = max(along(excess[i], *streams(moved_), streams(step_.excessStep)[i]), needed);
  excess.set(i, choose(*streams(fresh), mu / (kMissPrice - centred), choose(*streams(moved_), grown, excess[i])));
  write(streams, 0, r, {mu / centred, centred}, {max(step.slack, row), dual});
}

void Update::write(Streams& streams, int stride, int r, const Pair& centred, const Pair& moved) {
  const View slack = streams(point_.slack, stride);
  const View dual = streams(point_.dual, stride);
  slack.set(r, choose(*streams(fresh), centred.slack, choose(*streams(moved_), moved.slack, slack[r])));
  dual.set(r, choose(*streams(fresh), centred.dual, choose(*streams(moved_), moved.dual, dual[r])));
}

}  // namespace foreguard::FOREGUARD_ISA
