#include "lanes/flight.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "lanes/tracking_gains.hpp"

namespace foreguard::FOREGUARD_ISA {

Flight::Flight(const Transcription& problem)
    : problem_(problem), step_(problem), law_(TrackingGains::lawSize(problem), 0.0) {}

void Flight::run(const std::vector<Trip*>& trips, const StopState& stop) {
  seats_ = {};
  step_.halt();
  for (auto next = trips.begin();;) {
    for (int lane = 0; lane < kLanes; ++lane) {
      if (step_.underWay(lane) || (seats_[lane].trip != nullptr && sendOn(lane))) {
        continue;
      }
      land(lane);
      if (next != trips.end()) {
        Trip& trip = **next++;
        seats_[lane].trip = &trip;
        step_.begin(lane, trip.state, trip.care);
        sendOn(lane);
      }
    }
    if (!step_.anyUnderWay()) {
      return;
    }
    stop.throwIfRaised();
    steer();
    step_.advance();
  }
}

/** Sets a lane that stands at a check off to the next. Returns false if its trip has ended. */
inline bool Flight::sendOn(int lane) {
  Seat& seat = seats_[lane];
  const std::ptrdiff_t states = problem_.stateCount;
  if (step_.flying[lane] == 0) {
    return false;
  }
  if (seat.check == 0) {
    double* arrival = seat.trip->arrivals + seat.step * (states + 1) * kLanes;
    for (std::ptrdiff_t i = 0; i < states; ++i) {
      arrival[i * kLanes] = step_.state[i][lane];
    }
    arrival[states * kLanes] = std::exchange(step_.bound[lane], kInfinity);
    if (seat.step == problem_.steps) {
      return false;
    }
    chooseInput(lane);
  }
  step_.setOff(lane, seat.step, seat.check);
  if (++seat.check == problem_.continuous.checks) {
    seat = {seat.trip, seat.step + 1, 0};
  }
  return true;
}

inline void Flight::chooseInput(int lane) {
  const auto [trip, k, check] = seats_[lane];
  for (int j = 0; j < problem_.inputCount; ++j) {
    step_.input[j][lane] = std::clamp(trip->plan[k * problem_.inputCount + j], problem_.lower[j], problem_.upper[j]);
  }
  if (!trip->feedback.empty()) {
    for (std::size_t i = 0; i < law_.size(); ++i) {
      law_[i][lane] = trip->feedback[k * law_.size() + i];
    }
    steered_[lane] = 1;
    trip->steeredPlan.resize(static_cast<std::size_t>(k) * problem_.inputCount);
  }
}

void Flight::land(int lane) {
  if (Trip* trip = std::exchange(seats_[lane], {}).trip) {
    trip->arrived = step_.flying[lane] > 0;
    trip->checked = step_.checked[lane];
    trip->least = step_.least[lane];
    trip->finestShare = step_.finestShare[lane];
  }
}

void Flight::steer() {
  if (!any(steered_)) {
    return;
  }
  feedback_.run();
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int j = 0; steered_[lane] > 0 && j < problem_.inputCount; ++j) {
      seats_[lane].trip->steeredPlan.push_back(step_.input[j][lane]);
    }
  }
  steered_ = 0.0;
}

/** Feedback that would break an input constraint is left out. */
void Flight::traceFeedback(Streams& streams) {
  const Block& block = problem_.quick.step;
  Values z = read(streams(step_.state), problem_.stateCount);
  const Values inputs = TrackingGains::inputOf(problem_, streams(law_), z);
  z.emplace_back(0.0);
  z.insert(z.end(), inputs.begin(), inputs.end());
  z.push_back(*streams(step_.startTime));
  const Value miss = inlineTape(streams, block.values, z, jit::Accuracy::kFull)[block.functionCount() + kInputMiss];
  const View flown = streams(step_.input);
  for (int j = 0; j < problem_.inputCount; ++j) {
    flown.set(j, choose(ifLess(miss, kInputSlack, *streams(steered_), 0.0), inputs[j], flown[j]));
  }
}

}  // namespace foreguard::FOREGUARD_ISA
