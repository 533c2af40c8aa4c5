#pragma once

#include "lanes/forward_sweep.hpp"
#include "lanes/rollout.hpp"

namespace foreguard::FOREGUARD_ISA {

/** Moves the point to the trial, in one pass over its memory. The public fields say how, for each lane. */
class Update {
 public:
  Update(Iterate& point, const Rollout& trial, const ForwardSweep& step);

  void run();

  /** 1 where the trial is kept. */
  Lanes kept = 0.0;
  Lanes primalLength = 0.0;
  Lanes dualLength = 0.0;
  /** 1 where the trial is a job's first point. Its s becomes `level`, and its slacks and duals go on the central path.
   */
  Lanes fresh = 0.0;
  Lanes level = 0.0;
  /** 1 where a fresh point has duals to stay near. */
  Lanes warm = 0.0;

 private:
  enum class Row { kScore, kInputConstraint, kBound };
  struct Pair {
    Value slack;
    Value dual;
  };

  void traceStep(Streams& streams);
  void traceEnd(Streams& streams);
  void takeStage(Streams& streams, int first, int stride);
  Value takeRow(Streams& streams, int stride, int r, bool isScore);
  Pair stepped(Streams& streams, int stride, int r) const;
  void updateRow(Streams& streams, int stride, int r, Row kind);
  void updateTerminalRow(Streams& streams, int i);
  void write(Streams& streams, int stride, int r, const Pair& centred, const Pair& moved);

  Iterate& point_;
  const Rollout& trial_;
  const ForwardSweep& step_;
  const Transcription& problem_;
  /** The length of the primal step where it is kept, and how far a fresh s falls. */
  Lanes moved_ = 0.0;
  Lanes drop_ = 0.0;
  /** 1 where a fresh point has no duals. */
  Lanes cold_ = 0.0;
  /** The springs of the input bounds, and their inverses. */
  Lanes spring_ = 0.0;
  Lanes overSpring_ = 0.0;
  Routine steps_{[this](Streams& streams) { traceStep(streams); }};
  Routine end_{[this](Streams& streams) { traceEnd(streams); }};
};

}  // namespace foreguard::FOREGUARD_ISA
