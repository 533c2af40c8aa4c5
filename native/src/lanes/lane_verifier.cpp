#include "lanes/lane_verifier.hpp"

#include <algorithm>
#include <cstddef>

namespace foreguard::FOREGUARD_ISA {
namespace {

/** How far a flight may miss F. The method allows 1e-4. */
constexpr double kFlownSlack = 9e-5;

/** Each flight is this much more accurate than the last, down to what rounding allows. */
constexpr double kTightening = 100;
constexpr double kFinestAccuracy = 1e-13;
constexpr int kMostFlights = 4;

/** Two paths that are further apart than this do not vouch for each other between the nodes. */
constexpr double kMostDrift = 1e-4;

/** The shares of what a grade adds to the tolerance that go to the bounds on the score, and to the path's error. */
constexpr double kShareForBounds = 0.75;
constexpr double kShareForDrift = 0.25;

}  // namespace

void LaneVerifier::verify(int count, const double* const* states, const double* const* plans,
                          const CallOptions& options, const StopState& stop, Verdict* verdicts, Flown flown) {
  for (int first = 0; first < count; first += kLanes) {
    const int used = std::min(kLanes, count - first);
    path_.run(used, states + first, plans + first);
    verifyLanes(used, options, stop, verdicts + first);
    for (int lane = 0; flown.plans != nullptr && lane < used; ++lane) {
      write(lane, first + lane, flown);
    }
  }
}

void LaneVerifier::write(int lane, std::ptrdiff_t row, Flown flown) const {
  for (int i = 0; i < problem_.planSize(); ++i) {
    flown.plans[row * problem_.planSize() + i] = flight_.inputs[i][lane];
  }
  double* state = flown.states + row * (problem_.steps + 1) * problem_.stateCount;
  for (int k = 0; k <= problem_.steps; ++k) {
    for (int i = 0; i < problem_.stateCount; ++i) {
      *state++ = flight_.stages[k * problem_.width() + i][lane];
    }
  }
}

void LaneVerifier::verifyLanes(int count, const CallOptions& options, const StopState& stop, Verdict* verdicts) {
  Lanes tolerance = options.tolerance;
  double accuracy = std::max(std::min(options.accuracy, problem_.continuous.slack / 3), kFinestAccuracy);
  Lanes wanted = 0.0;
  for (int lane = 0; lane < count; ++lane) {
    wanted[lane] = path_.rollout.value[lane] > -kInfinity ? 1 : 0;
    tolerance[lane] = options.toleranceAt(std::min(path_.rollout.value[lane], problem_.cap));
    verdicts[lane] = {-kInfinity, -kInfinity, -kInfinity, -kInfinity, 0};
  }
  const Lanes added = tolerance - options.tolerance;
  const Lanes precision =
      options.solveAll ? problem_.continuous.slack / 2 : added * kShareForBounds + options.tolerance / 4;
  flight_.reset(0.0);
  flight_.run(wanted, accuracy, precision, stop);
  for (int lane = 0; lane < count; ++lane) {
    verdicts[lane].drift = flight_.drift[lane];
  }
  if (const Lanes steered = wanted * strayed(tolerance * 0.25); any(steered)) {
    flight_.reset(steered);
    flight_.run(wanted, accuracy, precision, stop);
  }
  // The score is steep where it needs short pieces, and there a small drift counts. A lane with tolerance to spare
  // pays for its drift, and saves a flight.
  const Lanes spare = added * kShareForDrift;
  Lanes mostDrift = flight_.step().finestShare * kMostDrift;
  for (int flights = 1;; ++flights) {
    const Lanes doubt = ifLess(flight_.drift, mostDrift, 0.0, flight_.drift / flight_.step().finestShare);
    const Lanes charged = flight_.charged - ifLess(doubt, spare, doubt, 0.0);
    for (int lane = 0; lane < count; ++lane) {
      if (wanted[lane] > 0) {
        judge(lane, charged[lane], verdicts[lane]);
      }
    }
    wanted = wanted * unsettled(doubt, spare);
    if (!any(wanted) || flights == kMostFlights) {
      return;
    }
    accuracy = std::max(accuracy / kTightening, kFinestAccuracy);
    mostDrift = kMostDrift;
    flight_.run(wanted, accuracy, precision, stop);
  }
}

/** 1 where the flight misses F, or falls below the simulation at the checks. Unstable dynamics do that to any plan. */
Lanes LaneVerifier::strayed(const Lanes& precision) const {
  const Lanes promised = min(path_.rollout.value, problem_.cap);
  const Lanes safe = ifLess(promised, 0.0, -kInfinity, min(promised - problem_.continuous.slack / 2, 0.0));
  const Lanes lower = ifLess(flight_.step().checked, max(promised - precision, safe), 1.0, 0.0);
  return choose(flight_.step().flying, ifLess(flight_.mostMiss, kFlownSlack, lower, 1.0), 0.0);
}

/** 1 where a more accurate flight could change the verdict. */
Lanes LaneVerifier::unsettled(const Lanes& doubt, const Lanes& spare) const {
  const Lanes charge = min(flight_.bound, problem_.cap) - flight_.charged;
  Lanes open =
      ifLess(charge, spare + problem_.continuous.slack / 2, ifLess(doubt, spare, 0.0, choose(doubt, 1.0, 0.0)), 1.0);
  open = ifLess(flight_.mostMiss, kFlownSlack, open, ifLess(flight_.leastMiss, kFlownSlack, 1.0, 0.0));
  return open * flight_.step().flying;
}

void LaneVerifier::judge(int lane, double charged, Verdict& verdict) const {
  const AdaptiveStep& step = flight_.step();
  verdict.simulated = std::min(path_.rollout.value[lane], problem_.cap);
  verdict.value = charged >= verdict.simulated - problem_.continuous.slack ? verdict.simulated : charged;
  verdict.checked = std::min(step.checked[lane], problem_.cap);
  verdict.estimate = std::min(step.least[lane], verdict.checked);
  if (step.flying[lane] == 0) {
    verdict.value = verdict.estimate = -kInfinity;
    verdict.checked = verdict.simulated;
  } else if (!(flight_.mostMiss[lane] < kFlownSlack)) {
    verdict.value = verdict.estimate = verdict.checked = -kInfinity;
  }
}

}  // namespace foreguard::FOREGUARD_ISA
