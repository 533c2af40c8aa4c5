#pragma once

#include "jit/dormand_prince.hpp"
#include "lanes/routine.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Follows the true dynamics under a constant input, from one check of the score to the next, and bounds the score on
 * the way.
 *
 * Each lane cuts the way into pieces of its own. A piece is accepted if its error estimate is small, and so is all that
 * f can hide from the samples on the piece's box. Where the score counts at all times, a piece that could hold the
 * least score must also bound it closely.
 */
class AdaptiveStep {
 public:
  explicit AdaptiveStep(const Transcription& problem);

  /** Begins a flight of the lanes that are `wanted`. No score above `ceiling` needs a close bound. */
  void begin(const Lanes& wanted, const Lanes& ceiling, double accuracy, const Lanes& precision);

  /** Sets the `chosen` lanes off on their next run, from this time. */
  void setOff(const Lanes& chosen, double startTime);

  /** Tries one more piece in each lane that is under way. */
  void advance();

  /** Above 0 in the lanes that are under way. */
  const Lanes& left() const { return left_; }

  /** What an error in a state is measured against: its unit, or more once it has run far from its origin. */
  static Value scaleOf(Value state, Value origin) { return 1.0 + abs(state - origin) * 0.125; }

  LaneArray origin;
  LaneArray state;
  LaneArray input;
  /** 1 until the lane meets a number that is not finite, or needs too many pieces. */
  Lanes flying = 0.0;
  /** A bound on the score, which each run lowers. */
  Lanes bound = 0.0;
  /** The least score at the ends of the runs. */
  Lanes checked = 0.0;
  /** An estimate of the least score, or the ceiling if that is lower. */
  Lanes least = 0.0;
  /** The smallest share of a run that the score has asked for. */
  Lanes finestShare = 0.0;

  /** How many pieces have been tried, in all. */
  long long pieces = 0;

 private:
  /** The score on one piece. */
  struct Scores {
    Value bound;
    Value estimate;
    /** The least of the samples, and the last. */
    Value sampled;
    Value last;
    /** Above 0 if the score may not be defined somewhere. */
    Value undefined;
    /** 0 if every sample is finite, and else NaN. */
    Value poison;
  };

  void tracePiece(Streams& streams);
  Values argumentsOf(Streams& streams, Values x, Value time) const;
  std::vector<jit::Range> boxOf(Streams& streams, const std::vector<jit::Arc>& arcs, Value time, Value duration) const;
  Value errorRatio(Streams& streams, const std::vector<jit::Arc>& arcs, Value share) const;
  Scores scoresOn(Streams& streams, const std::vector<jit::Arc>& arcs, Value time, Value duration) const;

  const Transcription& problem_;
  double duration_;
  double wantedAccuracy_ = 0;
  Routine piece_{[this](Streams& streams) { tracePiece(streams); }};
  Lanes accuracy_ = 0.0;
  Lanes precision_ = 0.0;
  Lanes startTime_ = 0.0;
  /** The share of the run that is left, and that of the next piece. */
  Lanes left_ = 0.0;
  Lanes share_ = 0.0;
  /** What is left of the last piece that was refused. */
  Lanes refused_ = 0.0;
  /** How many pieces this run has tried, and how many of them the score has limited. */
  Lanes tried_ = 0.0;
  Lanes strain_ = 0.0;
};

}  // namespace foreguard::FOREGUARD_ISA
