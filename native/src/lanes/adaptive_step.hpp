#pragma once

#include "jit/dormand_prince.hpp"
#include "lanes/routine.hpp"

namespace foreguard::FOREGUARD_ISA {

/** How closely a flight follows its path and bounds its score. */
struct Care {
  /** No score above this needs a close bound. */
  double ceiling = 0;
  /** The error of one piece. */
  double accuracy = 0;
  /** How far below the least score its bound may be. */
  double precision = 0;
};

/**
 * Follows the true dynamics under a constant input, from one check of the score to the next, and bounds the score on
 * the way.
 *
 * Each lane cuts the way into pieces of its own. A piece is accepted if its error estimate is small, and so is all that
 * f can hide from the samples on the piece's box. Where the score counts at all times, a piece that could hold the
 * least score must also bound it closely.
 *
 * That takes samples, which are most of a piece's work. A piece whose box is clear, well above the ceiling, needs none.
 * So while most lanes are clear, the others wait, and are then sampled together. No result depends on the waiting.
 */
class AdaptiveStep {
 public:
  explicit AdaptiveStep(const Transcription& problem);

  /** Stops all lanes. */
  void halt() { left_ = 0.0; }

  /** Begins a lane's flight. */
  void begin(int lane, const double* start, Care care);

  /** Sets a lane off on its next run, from a check of a step. */
  void setOff(int lane, int step, int check) {
    startTime[lane] = (step + check * checkShare_) * problem_.stepTime;
    left_[lane] = 1;
    strain_[lane] = 0;
    tried_[lane] = 0;
  }

  /** Tries one more piece in each lane that is under way. */
  void advance();

  bool underWay(int lane) const { return left_[lane] > 0; }
  bool anyUnderWay() const { return any(left_); }

  /** What an error in a state is measured against: its unit, or more once it has run far from its origin. */
  static Value scaleOf(Value state, Value origin) { return 1.0 + abs(state - origin) * 0.125; }

  LaneArray state;
  LaneArray input;
  /** The time at which the run began. */
  Lanes startTime = 0.0;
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
    /** Above 0 if the box alone shows that the piece does not matter. */
    Value clear;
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

  bool mayWait() const;
  void tracePiece(Streams& streams, bool samples);
  Values argumentsOf(Streams& streams, Values x, Value time) const;
  std::vector<jit::Range> boxOf(Streams& streams, const std::vector<jit::Arc>& arcs, Value time, Value duration) const;
  Value errorRatio(Streams& streams, const std::vector<jit::Arc>& arcs, Value share) const;
  Scores scoresOn(Streams& streams, const std::vector<jit::Arc>& arcs, Value time, Value duration, bool samples) const;

  const Transcription& problem_;
  double duration_;
  double checkShare_;
  LaneArray origin_;
  Routine sampledPiece_{[this](Streams& streams) { tracePiece(streams, true); }};
  Routine clearPiece_{[this](Streams& streams) { tracePiece(streams, false); }};
  Lanes wantedAccuracy_ = 0.0;
  Lanes accuracy_ = 0.0;
  Lanes precision_ = 0.0;
  Lanes clearLevel_ = 0.0;
  /** 1 where the last accurate piece was not clear. */
  Lanes unclear_ = 0.0;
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
