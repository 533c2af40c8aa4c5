#include "lanes/lane_verifier.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

namespace foreguard::FOREGUARD_ISA {
namespace {

/** A wave has as many groups of kLanes as keep its paths within about this many entries, and so in the cache. */
constexpr int kWaveEntries = 1200;
constexpr int kMostGroups = 16;

/** How far a flight may miss F. The method allows 1e-4. */
constexpr double kFlownSlack = 9e-5;

/** Each flight is this much more accurate than the last, down to what rounding allows. */
constexpr double kTightening = 100;
constexpr double kFinestAccuracy = 1e-13;
constexpr int kMostFlights = 4;

/** Two paths that are further apart than this do not vouch for each other between the nodes. */
constexpr double kMostDrift = 1e-4;

/** The shares of a tolerance that go to the bounds on the score and to the path's error, and of what a grade adds. */
constexpr double kShareForBounds = 0.25;
constexpr double kShareForDrift = 0.25;
constexpr double kAddedShareForBounds = 0.75;

/** A piece may err by this share of what the value can spare, and of the path's margin in F. */
constexpr double kErrorShare = 0.01;

}  // namespace

LaneVerifier::LaneVerifier(const Transcription& problem)
    : problem_(problem),
      groups_(std::clamp(kWaveEntries / ((problem.steps + 1) * problem.carried()), 2, kMostGroups)),
      path_(problem),
      gains_(problem, path_.rollout),
      flight_(problem),
      comparison_(problem, groups_) {}

void LaneVerifier::verify(int count, const double* const* states, const double* const* plans,
                          const CallOptions& options, const StopState& stop, Verdict* verdicts, Flown flown) {
  usualAccuracy_ = std::max(std::min(options.accuracy, problem_.continuous.slack / 3), kFinestAccuracy);
  wave_.clear();
  std::vector<Trip*> trips;
  for (int row = 0; row < count || !wave_.empty();) {
    for (; row < count && static_cast<int>(wave_.size()) < groups_ * kLanes; ++row) {
      Case& added = wave_.emplace_back();
      added.row = row;
      added.state = states[row];
      added.plan = plans[row];
      verdicts[row] = {-kInfinity, -kInfinity, -kInfinity, -kInfinity, 0};
    }
    const int size = static_cast<int>(wave_.size());
    trips.clear();
    for (int i = 0; i < size; ++i) {
      if (i % kLanes == 0) {
        simulate(i / kLanes, options);
      }
      if (wave_[i].simulated > -kInfinity) {
        trips.push_back(&wave_[i]);
      }
    }
    flight_.run(trips, stop);
    int open = 0;
    for (int i = 0; i < size; ++i) {
      if (i % kLanes == 0) {
        comparison_.run(i / kLanes);
      }
      if (Case& each = wave_[i]; !settle(each, comparison_[i % kLanes], verdicts[each.row])) {
        std::swap(wave_[open++], each);
      } else if (flown.plans != nullptr) {
        write(each, flown);
      }
    }
    wave_.resize(open);
  }
}

/** Prepares the flights of one group of the wave. */
void LaneVerifier::simulate(int group, const CallOptions& options) {
  Case* const cases = &wave_[static_cast<std::size_t>(group) * kLanes];
  const int used = std::min(kLanes, static_cast<int>(wave_.size()) - group * kLanes);
  std::array<const double*, kLanes> states{};
  std::array<const double*, kLanes> plans{};
  for (int lane = 0; lane < used; ++lane) {
    states[lane] = cases[lane].state;
    plans[lane] = cases[lane].plan;
  }
  path_.run(used, states.data(), plans.data());
  Lanes* const before = comparison_.before(group);
  for (std::ptrdiff_t k = 0; k <= problem_.steps; ++k) {
    std::copy_n(&path_.rollout.stages[k * problem_.width()], problem_.stateCount, before + k * problem_.carried());
  }
  const auto lacksFeedback = [](const Case& each) { return each.steered && each.feedback.empty(); };
  if (std::any_of(cases, cases + used, lacksFeedback)) {
    gains_.run();
  }
  for (int lane = 0; lane < used; ++lane) {
    Case& each = cases[lane];
    each.arrivals = &comparison_.flown(group)[0][lane];
    if (lacksFeedback(each)) {
      each.feedback = gains_.lawOf(lane);
    } else if (each.flights == 0) {
      plan(each, lane, options);
    }
    for (std::size_t i = 0; i < each.before.size(); ++i) {
      before[i][lane] = each.before[i];
    }
  }
}

/** In a loose search, a plan that is well inside F may fly less accurately, and pay for that from its value. */
void LaneVerifier::plan(Case& each, int lane, const CallOptions& options) const {
  each.simulated = std::min(path_.rollout.value[lane], problem_.cap);
  each.tolerance = options.toleranceAt(each.simulated);
  const double added = each.tolerance - options.tolerance;
  const double precision = options.solveAll ? problem_.continuous.slack / 2
                                            : added * kAddedShareForBounds + options.tolerance * kShareForBounds;
  each.care = {each.simulated, usualAccuracy_, precision};
  if (!options.loose) {
    return;
  }
  each.spare = each.tolerance * kShareForDrift;
  each.spare =
      each.simulated < -problem_.continuous.slack ? each.spare : std::clamp(each.simulated / 2, 0.0, each.spare);
  const RowLayout layout(problem_);
  double margin = kInfinity;
  for (int r = layout.terminal; r < layout.lower; ++r) {
    margin = std::min(margin, path_.rollout.rows[r][lane]);
  }
  if (const double loose = kErrorShare * std::min(each.spare, margin); loose > usualAccuracy_) {
    each.care.accuracy = loose;
    each.leeway = margin / 2;
  }
}

/** Takes in a flight. Returns false if another could change the verdict, and prepares that one. */
bool LaneVerifier::settle(Case& each, const PathComparison::Result& path, Verdict& verdict) const {
  if (each.simulated == -kInfinity) {
    return true;
  }
  if (!each.arrived) {
    verdict = {-kInfinity, each.simulated, each.simulated, -kInfinity, kInfinity};
    return true;
  }
  if (each.flights == 0 && !each.steered) {
    verdict.drift = path.drift;
    each.steered = strayed(each, path);
    if (each.steered) {
      return false;
    }
  }
  // The score is steep where it needs short pieces, and there a small drift counts.
  const double mostDrift = kMostDrift * (++each.flights == 1 ? each.finestShare : 1);
  const double doubt = path.drift < mostDrift ? 0 : path.drift / each.finestShare;
  const bool borne = doubt == 0 || doubt < each.spare;
  judge(each, path, path.charged - (borne || each.flights == kMostFlights ? doubt : 0), verdict);
  const double charge = std::min(path.bound, problem_.cap) - path.charged;
  const bool agreed = borne && charge < each.spare + problem_.continuous.slack / 2;
  const bool decided = path.mostMiss < kFlownSlack ? agreed : !(path.leastMiss < kFlownSlack);
  if ((decided && !(path.drift > each.leeway)) || each.flights == kMostFlights) {
    return true;
  }
  each.care.accuracy = std::clamp(each.care.accuracy / kTightening, kFinestAccuracy, usualAccuracy_);
  each.leeway = kInfinity;
  each.before.resize(static_cast<std::size_t>(problem_.steps + 1) * problem_.carried());
  for (std::size_t i = 0; i < each.before.size(); ++i) {
    each.before[i] = each.arrivals[i * kLanes];
  }
  return false;
}

/** Whether the flight misses F, or falls below the simulation at the checks. Unstable dynamics do that to any plan. */
bool LaneVerifier::strayed(const Case& each, const PathComparison::Result& path) const {
  const double promised = each.simulated;
  const double safe = promised < 0 ? -kInfinity : std::min(promised - problem_.continuous.slack / 2, 0.0);
  return !(path.mostMiss < kFlownSlack) ||
         std::min(path.checked, each.checked) < std::max(promised - each.tolerance * kShareForDrift, safe);
}

void LaneVerifier::judge(const Case& each, const PathComparison::Result& path, double charged, Verdict& verdict) const {
  verdict.simulated = each.simulated;
  verdict.value = charged >= each.simulated - problem_.continuous.slack ? each.simulated : charged;
  verdict.checked = std::min({path.checked, each.checked, problem_.cap});
  verdict.estimate = std::min(each.least, verdict.checked);
  if (!(path.mostMiss < kFlownSlack)) {
    verdict.value = verdict.estimate = verdict.checked = -kInfinity;
  }
}

/** A plan that did not arrive has no path. */
void LaneVerifier::write(const Case& each, Flown flown) const {
  const std::ptrdiff_t row = each.row;
  const double* plan = each.steered && each.arrived ? each.steeredPlan.data() : each.plan;
  for (int i = 0; i < problem_.planSize(); ++i) {
    const int j = i % problem_.inputCount;
    flown.plans[row * problem_.planSize() + i] = std::clamp(plan[i], problem_.lower[j], problem_.upper[j]);
  }
  double* state = flown.states + row * (problem_.steps + 1) * problem_.stateCount;
  for (std::ptrdiff_t k = 0; each.arrived && k <= problem_.steps; ++k) {
    for (int i = 0; i < problem_.stateCount; ++i) {
      *state++ = each.arrivals[(k * problem_.carried() + i) * kLanes];
    }
  }
}

}  // namespace foreguard::FOREGUARD_ISA
