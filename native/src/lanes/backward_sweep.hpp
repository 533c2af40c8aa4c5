#pragma once

#include "lanes/linearisation.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * The Riccati recursion of one primal-dual Newton step.
 *
 * Going from the last node to the first, it evaluates the derivatives, folds the inequalities into
 * the stage's quadratic model, and eliminates the inputs one at a time. A lane with a pivot that is
 * not safely positive sits the round out, and tries again with more convexity.
 *
 * The algebra is written densely and traced with the derivative tape, which leaves only its nonzeros.
 */
class BackwardSweep {
 public:
  explicit BackwardSweep(const Iterate& point);

  void run();

  /** Input j of a step changes by -offset - gains . (the change of z before it). These start here among the step's. */
  int firstGain(int j) const { return j * problem_.carried() + j * (j - 1) / 2; }
  int gainsPerStep() const { return firstGain(problem_.inputCount); }

  /** A node's model over (x, s) holds the slopes, and then the lower triangle of the curvature. */
  int curvatureAt(int i, int j) const {
    return problem_.carried() + (i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);
  }
  int modelSize() const { return curvatureAt(problem_.carried(), 0); }

 private:
  const Iterate& point_;
  const Transcription& problem_;

 public:
  Linearisation step;
  Linearisation last;
  Linearisation terminal;
  /** The cost to go from each node. */
  LaneArray models;
  LaneArray gains;
  LaneArray offsets;
  /** The derivative of the model's optimum by the first state. */
  LaneArray gradient;
  /** The change of s. */
  Lanes levelStep = 0.0;
  /** 1 where the model is not convex, so that the step is void. */
  Lanes failed = 0.0;

 private:
  struct Quadratic;

  void traceTerminal(Streams& streams);
  void traceLast(Streams& streams);
  void traceStep(Streams& streams, bool open);
  Quadratic expand(Streams& streams, const Block& block, Values inputs, int stride, int firstRow) const;
  void addFuture(Streams& streams, bool open, Quadratic& stage) const;
  void eliminateInput(Streams& streams, int j, Quadratic& stage) const;
  void addTerminal(Streams& streams, Value k, Quadratic& stage) const;
  void write(const Quadratic& model, View to) const;
  void eliminateLevel();

  LaneArray terminalModel_;
  Routine terminalNode_{[this](Streams& streams) { traceTerminal(streams); }};
  Routine lastNode_{[this](Streams& streams) { traceLast(streams); }};
  Routine closedStep_{[this](Streams& streams) { traceStep(streams, false); }, Routine::kBackward};
  Routine openStep_{[this](Streams& streams) { traceStep(streams, true); }, Routine::kBackward};
};

}  // namespace foreguard::FOREGUARD_ISA
