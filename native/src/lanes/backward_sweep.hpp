#pragma once

#include "lanes/iterate.hpp"
#include "lanes/tape_runner.hpp"

namespace foreguard::FOREGUARD_ISA {

/** A block's derivative tape, with the start of each function's Jacobian entries. */
struct BlockDerivatives {
  explicit BlockDerivatives(const Block& source);

  const Block& block;
  TapeRunner runner;
  std::vector<int> firstEntry;
};

/** An inequality's part in the Newton step: new dual = target - stiffness * (change of the row). */
struct RowModel {
  Lanes target;
  Lanes stiffness;
};

/**
 * The Riccati recursion of one primal-dual Newton step.
 *
 * Going from the last node to the first, it evaluates the derivatives, folds the inequalities into
 * the stage's quadratic model, and eliminates the inputs one at a time. A lane with a pivot that is
 * not safely positive sits the round out, and tries again with more convexity.
 */
class BackwardSweep {
 public:
  explicit BackwardSweep(const Transcription& problem);

  void run(const Iterate& point);

  /** Input j of step k changes by -offset - gains . (the change of z before it). */
  const Lanes* gainsOf(int k, int j) const { return &gains[gainIndex(k, j)]; }

  BlockDerivatives step;
  BlockDerivatives last;
  BlockDerivatives terminal;
  /** The Jacobians of steps 0 to N - 1, then the last node's. */
  LaneArray jacobians;
  LaneArray terminalJacobian;
  std::vector<RowModel> rowModels;
  /** For each step and state, the costate's slope and then its derivatives by the next (x, s). */
  LaneArray costateModels;
  LaneArray gains;
  LaneArray offsets;
  /** What was added to the diagonal, for z at each node and then at the reach step. */
  LaneArray shifts;
  /** The derivative of the model's optimum by the first state. */
  LaneArray gradient;
  /** The change of s. */
  Lanes levelStep = 0.0;
  /** 1 where the model is not convex, so that the step is void. */
  Lanes failed = 0.0;

 private:
  /** A quadratic model over z. Only the lower triangle of the curvature is kept. */
  struct Quadratic {
    explicit Quadratic(int width);
    void clear();

    LaneArray curvature;
    LaneArray slope;
  };

  int gainIndex(int k, int j) const { return k * gainsPerStep_ + j * problem_.carried() + j * (j - 1) / 2; }

  void modelRows(const Iterate& point);
  void expand(BlockDerivatives& part, const Iterate& point, int firstRow, Lanes* jacobian, Lanes* shift,
              Quadratic& model);
  void addHessian(const BlockDerivatives& part, const Lanes& convexity, Lanes* shift, Lanes* curvature) const;
  void expandStage(BlockDerivatives& part, const Iterate& point, int k);
  void keepFuture(const Iterate& point, int k);
  void addFuture(const Lanes* jacobian);
  void eliminateInput(const Iterate& point, int k, int j);
  void addTerminal(const Iterate& point, int k);
  void eliminateLevel(const Iterate& point);

  const Transcription& problem_;
  int width_;
  int gainsPerStep_;
  Quadratic stage_;
  Quadratic future_;
  Quadratic terminalModel_;
  LaneArray product_;
};

}  // namespace foreguard::FOREGUARD_ISA
