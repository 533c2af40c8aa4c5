#pragma once

#include <array>

#include "lanes/adaptive_step.hpp"

namespace foreguard::FOREGUARD_ISA {

/** One plan's flight: how it is to be flown, and what it met. */
struct Trip {
  const double* state = nullptr;
  const double* plan = nullptr;
  Care care;
  /** The law that holds the trip on a path, from TrackingGains. Without one, it follows the plan. */
  std::vector<double> feedback;
  /** For each node, the state and then a bound on the score in the step before it. They lie kLanes numbers apart. */
  double* arrivals = nullptr;

  /** The inputs that the feedback chose. */
  std::vector<double> steeredPlan;
  /** False if it met a number that is not finite, or needed too many pieces. Then all its results are void. */
  bool arrived = false;
  /** As in AdaptiveStep. */
  double checked = 0;
  double least = 0;
  double finestShare = 0;
};

/**
 * Flies plans under the true dynamics, one in each lane.
 *
 * No lane waits for another, since each needs its short pieces in different steps. One that has arrived takes the next
 * trip.
 */
class Flight {
 public:
  explicit Flight(const Transcription& problem);

  void run(const std::vector<Trip*>& trips, const StopState& stop);

  /** How many pieces have been tried, in all. */
  long long pieces() const { return step_.pieces; }

 private:
  /** A lane's trip, and the step and check at which it sets off next. */
  struct Seat {
    Trip* trip = nullptr;
    int step = 0;
    int check = 0;
  };

  bool sendOn(int lane);
  void chooseInput(int lane);
  void land(int lane);
  void steer();
  void traceFeedback(Streams& streams);

  const Transcription& problem_;
  AdaptiveStep step_;
  std::array<Seat, kLanes> seats_;
  /** The feedback of the step that each lane begins, and 1 in the lanes that wait for it. */
  LaneArray law_;
  Lanes steered_ = 0.0;
  Routine feedback_{[this](Streams& streams) { traceFeedback(streams); }};
};

}  // namespace foreguard::FOREGUARD_ISA
