#include "lanes/adaptive_step.hpp"

#include <algorithm>
#include <array>

namespace foreguard::FOREGUARD_ISA {
namespace {

using jit::Arc;
using jit::Range;

constexpr int kMostPieces = 20000;
constexpr double kLeastShare = 1e-14;

/** Each kink of f takes more pieces the finer the accuracy, so a run over very many settles for this one. */
constexpr int kManyPieces = 1000;
constexpr double kRuggedAccuracy = 1e-8;

/** What f hides is a gross bound on an error, so it need never be smaller than this. */
constexpr double kLeastHidden = 1e-8;

/** Intervals never close at a jump or at the edge of a function's domain. On a piece this short, samples decide. */
constexpr double kSampledShare = 1e-7;

/** A path that runs along a kink of the score is bounded less and less closely, after about this many pieces. */
constexpr double kPatience = 128;
constexpr double kLoosest = 64;

/** Pieces cover a refused one if they come this close to its end. */
constexpr double kCoverage = 0.01;

/** The share of the lanes that may wait for samples. */
constexpr double kMostWaiting = 0.375;

constexpr int kSamples = 5;
using Samples = std::array<Value, kSamples>;

/** The least of a function through evenly spaced samples, if its second differences are all `bend`. */
Value leastWith(const Samples& samples, Value bend) {
  const Value half = max(bend, 1e-200) * 0.5;
  const Value factor = 0.25 / half;
  Value least = kInfinity;
  for (int i = 1; i < kSamples; ++i) {
    const Value excess = max(half - abs(samples[i] - samples[i - 1]), 0.0);
    least = min(min(samples[i], samples[i - 1]) - excess * excess * factor, least);
  }
  return least;
}

Value squared(Value a) { return a * a; }

}  // namespace

AdaptiveStep::AdaptiveStep(const Transcription& problem)
    : state(problem.stateCount, 0.0),
      input(problem.inputCount, 0.0),
      problem_(problem),
      duration_(problem.stepTime / problem.continuous.checks),
      checkShare_(1.0 / problem.continuous.checks),
      origin_(state) {}

void AdaptiveStep::begin(int lane, const double* start, Care care) {
  for (int i = 0; i < problem_.stateCount; ++i) {
    state[i][lane] = origin_[i][lane] = start[i];
  }
  flying[lane] = 1;
  bound[lane] = kInfinity;
  checked[lane] = kInfinity;
  least[lane] = care.ceiling;
  finestShare[lane] = 1;
  wantedAccuracy_[lane] = care.accuracy;
  precision_[lane] = care.precision;
  clearLevel_[lane] = care.ceiling + care.precision;
  unclear_[lane] = 1;
  share_[lane] = 1;
  refused_[lane] = 0;
}

void AdaptiveStep::advance() {
  accuracy_ = ifLess(kManyPieces, tried_, max(wantedAccuracy_, kRuggedAccuracy), wantedAccuracy_);
  (mayWait() ? clearPiece_ : sampledPiece_).run();
  ++pieces;
  flying = choose(left_, ifLess(tried_, kMostPieces, flying, 0.0), flying);
  left_ = left_ * flying;
}

bool AdaptiveStep::mayWait() const {
  const Lanes votes = choose(left_, kMostWaiting - unclear_, 0.0);
  double sum = 0;
  for (int lane = 0; lane < kLanes; ++lane) {
    sum += votes[lane];
  }
  return problem_.continuous.atAllTimes && sum > 0;
}

Values AdaptiveStep::argumentsOf(Streams& streams, Values x, Value time) const {
  x.emplace_back(0.0);
  const Values u = read(streams(input), problem_.inputCount);
  x.insert(x.end(), u.begin(), u.end());
  x.push_back(time);
  return x;
}

std::vector<Range> AdaptiveStep::boxOf(Streams& streams, const std::vector<Arc>& arcs, Value time,
                                       Value duration) const {
  const Values arguments = argumentsOf(streams, Values(arcs.size()), time);
  std::vector<Range> box;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    box.push_back(i < arcs.size() ? arcs[i].range() : Range::of(arguments[i]));
  }
  box.back() = {time, time + duration};
  return box;
}

/** A piece's error over what is allowed. It is NaN if the piece is not finite. */
Value AdaptiveStep::errorRatio(Streams& streams, const std::vector<Arc>& arcs, Value share) const {
  const jit::TapeBounds rates =
      boundTape(streams, problem_.continuous.rates, boxOf(streams, arcs, 0.0, 0.0), jit::Sampled::kIntegral);
  const Value accuracy = *streams(accuracy_);
  const Value weight = share * duration_ * accuracy / max(accuracy, kLeastHidden);
  Value error = 0.0;
  for (int i = 0; i < problem_.stateCount; ++i) {
    error += (arcs[i].error + weight * rates.outputs[i].hidden) / scaleOf(arcs[i].end(), streams(origin_)[i]);
  }
  return error / accuracy + ifLess(kSampledShare, share, rates.undefined * 16.0, 0.0);
}

/** Each part of the score is bounded by its range, or from its samples if that is closer. */
AdaptiveStep::Scores AdaptiveStep::scoresOn(Streams& streams, const std::vector<Arc>& arcs, Value time, Value duration,
                                            bool samples) const {
  const Tape& tape = problem_.continuous.scores;
  const jit::TapeBounds ranges = boundTape(streams, tape, boxOf(streams, arcs, time, duration), jit::Sampled::kMinimum);
  Value lowest = kInfinity;
  for (const Range& range : ranges.outputs) {
    lowest = min(max(range.low, -kInfinity), lowest);
  }
  const Value clear = problem_.continuous.atAllTimes
                          ? choose(ranges.undefined, 0.0, ifLess(*streams(clearLevel_), lowest, 1.0, 0.0))
                          : 0.0;
  if (!samples) {
    return {clear, lowest, kInfinity, kInfinity, kInfinity, 0.0, 0.0};
  }
  std::vector<Samples> parts(tape.outputs.size());
  for (int sample = 0; sample < kSamples; ++sample) {
    const double share = sample / (kSamples - 1.0);
    Values x;
    for (const Arc& arc : arcs) {
      x.push_back(arc.at(share));
    }
    const Values scores =
        inlineTape(streams, tape, argumentsOf(streams, x, time + duration * share), jit::Accuracy::kFull);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      parts[part][sample] = scores[part];
    }
  }
  Scores all{clear, kInfinity, kInfinity, kInfinity, kInfinity, ranges.undefined, 0.0};
  for (std::size_t part = 0; part < parts.size(); ++part) {
    const auto& [a, b, c, d, e] = parts[part];
    const Value early = (a - b) + (c - b);
    const Value middle = (b - c) + (d - c);
    const Value late = (c - d) + (e - d);
    const Value most = max(max(early, middle), late) + max(abs(middle - early), abs(late - middle)) * 1.5;
    const Range& range = ranges.outputs[part];
    const Value close = leastWith(parts[part], most) - range.hidden * 2.0;
    const Value sampled = min(min(min(a, b), min(c, d)), e);
    all.bound = min(min(sampled, max(close, max(range.low, -kInfinity))), all.bound);
    all.estimate = min(leastWith(parts[part], min(min(early, middle), late)), all.estimate);
    all.sampled = min(sampled, all.sampled);
    all.last = min(e, all.last);
    // A part may overflow upwards, since another is then the least.
    all.poison += nanUnlessFinite(min(1.0, a) + min(1.0, b) + min(1.0, c) + min(1.0, d) + min(1.0, e));
  }
  const auto unlessClear = [&](Value sampled, Value otherwise) { return choose(clear, otherwise, sampled); };
  return {clear,
          unlessClear(all.bound, lowest),
          unlessClear(all.estimate, kInfinity),
          unlessClear(all.sampled, kInfinity),
          unlessClear(all.last, kInfinity),
          all.undefined,
          unlessClear(all.poison, 0.0)};
}

void AdaptiveStep::tracePiece(Streams& streams, bool samples) {
  const Value left = *streams(left_);
  const Value wish = *streams(share_);
  const Value share = ifAtMost(left, wish * 1.1, left, min(wish, left * 0.5));
  const Value time = *streams(startTime) + (1.0 - left) * duration_;
  const Values start = read(streams(state), problem_.stateCount);
  const auto rates = [&](const Values& x) {
    return inlineTape(streams, problem_.continuous.rates, argumentsOf(streams, x, 0.0), jit::Accuracy::kFull);
  };
  const std::vector<Arc> arcs = jit::dormandPrince(rates, start, share * duration_);
  const Value error = errorRatio(streams, arcs, share);
  const Value fits = choose(left, ifAtMost(error, 1.0, 1.0, 0.0), 0.0);
  const Scores scores = scoresOn(streams, arcs, time, share * duration_, samples);
  const Value accurate = samples ? fits : fits * scores.clear;
  const Value tries = choose(left, 1.0 - (fits - accurate), 0.0);
  const auto update = [&](const Lanes& lanes, Value flag, Value next) {
    streams(lanes).set(choose(flag, next, *streams(lanes)));
  };

  Value accepted = accurate;
  Value growth = min(max(0.9 / sqrt(sqrt(error)), 0.2), 4.0);
  Value sound = ifLess(share, kLeastShare, 0.0, 1.0);
  if (problem_.continuous.atAllTimes) {
    const Value strain = *streams(strain_);
    const Value estimate = min(scores.estimate, *streams(least));
    // A loose bound must not make a safe state unsafe.
    const Value room = estimate + problem_.continuous.slack / 2;
    const Value precision =
        choose(room, min(max(room, problem_.continuous.slack / 2), *streams(precision_)), *streams(precision_));
    const Value allowed = precision * min(1.0 + squared(strain * (1 / kPatience)), kLoosest);
    const Value looseness = max((estimate - scores.bound) / allowed, 0.0) + scores.undefined * 4.0;
    const Value shortest = kSampledShare * max(squared(squared(squared(strain * (1 / (4 * kPatience))))), 1.0);
    const Value blind = ifAtMost(looseness, 1.0, 0.0, ifAtMost(share, shortest, 1.0, 0.0));
    const Value wanted = choose(blind, 2.0, max(0.8 / sqrt(looseness), 0.25));
    const Value limits = accurate * ifLess(wanted, growth, 1.0, blind);
    accepted = accurate * ifAtMost(looseness, 1.0, 1.0, blind);
    growth = choose(limits, min(wanted, growth), growth);
    sound = choose(accurate, ifEqual(scores.poison, 0.0, sound, 0.0), sound);
    update(unclear_, fits, 1.0 - scores.clear);
    update(strain_, limits, strain + 1.0);
    update(finestShare, accurate - accepted, min(share * growth, *streams(finestShare)));
    update(bound, accepted, min(choose(blind, scores.sampled, scores.bound), *streams(bound)));
    update(least, accurate, choose(accepted - blind, estimate, min(scores.sampled, *streams(least))));
  }
  const Value arrives = ifEqual(share, left, accepted, 0.0);
  update(checked, arrives, min(scores.last, *streams(checked)));
  update(bound, arrives, min(scores.last, *streams(bound)));
  sound = choose(arrives, ifEqual(scores.last, scores.last, sound, 0.0), sound);
  for (int i = 0; i < problem_.stateCount; ++i) {
    streams(state).set(i, choose(accepted, arcs[i].end(), start[i]));
  }
  // What refused a piece, such as a kink, still lies ahead until shorter ones have covered it.
  const Value refused = choose(accepted, *streams(refused_) - share * (1 + kCoverage), share);
  update(tried_, tries, *streams(tried_) + 1.0);
  update(refused_, tries, refused);
  update(share_, tries, min(share * choose(refused, min(growth, 1.0), growth), 1.0));
  update(flying, tries, sound);
  update(left_, tries, sound * choose(accepted, left - share, left));
}

}  // namespace foreguard::FOREGUARD_ISA
