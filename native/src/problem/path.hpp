#pragma once

#include <limits>
#include <vector>

#include "problem/transcription.hpp"

namespace foreguard {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/** How far a witness may miss F. The method allows 1e-4; the rest is room for rounding. */
inline constexpr double kTerminalSlack = 5e-5;

/** How far a witness may break an input constraint, in the units of its row. */
inline constexpr double kInputSlack = 1e-8;

/** What missing F costs the corrector, in score for each unit of a terminal row. */
inline constexpr double kMissPrice = 200;

/** Stands for the step at which a plan comes nearest to F. */
inline constexpr int kNearestStep = -1;

/** Inputs that meet U and F, and the least score on their simulated trajectory. */
struct Witness {
  double value = -kInfinity;
  std::vector<double> inputs;
};

/** Where each inequality of the epigraph form stands in one array. */
struct RowLayout {
  explicit RowLayout(const Transcription& problem)
      : perStep(problem.quick.step.rowCount),
        last(problem.steps * perStep),
        terminal(last + problem.quick.last.rowCount),
        lower(terminal + problem.quick.terminal.rowCount),
        upper(lower + problem.planSize()),
        count(upper + problem.planSize()) {}

  int perStep;
  int last;
  int terminal;
  int lower;
  int upper;
  int count;
};

/** gradient . (to - from), or 0 for an empty gradient. A slope that is not finite counts only if its state moves. */
inline double predictRise(const std::vector<double>& gradient, const double* from, const double* to) {
  double rise = 0;
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    rise += to[i] == from[i] ? 0 : gradient[i] * (to[i] - from[i]);
  }
  return rise;
}

/** A primal-dual point of the epigraph form, with all that a warm start needs. */
struct Path {
  /** The least score, less the price of the miss. */
  double merit = -kInfinity;
  /** The sum by which the terminal rows are broken. */
  double miss = 0;
  /** An estimate, from the duals, of the best merit on this branch. */
  double bound = kInfinity;
  /** The bound is within tolerance of the merit. */
  bool converged = false;
  /** F holds the path back, so another reach step may do better. */
  bool terminalBinds = false;
  int reachStep = kNearestStep;
  /** z at each of the N + 1 nodes. */
  std::vector<double> stages;
  /** In the order of RowLayout. Empty if unknown. */
  std::vector<double> duals;
  /** The multipliers of the steps, if the duals are known. */
  std::vector<double> costates;
  /** For each step and input, its feedback on the variables before it in z. Empty if unknown. */
  std::vector<double> gains;
  /** The derivative of the merit by the first state. */
  std::vector<double> gradient;

  bool exists() const { return merit > -kInfinity; }

  /** It meets F, and is the optimum of its branch. */
  bool sound() const { return converged && miss == 0; }

  /** What the gradient predicts for a move between two states, or 0 if it is unknown. */
  double rise(const double* from, const double* to) const { return exists() ? predictRise(gradient, from, to) : 0; }

  void forgetDuals() {
    duals.clear();
    costates.clear();
    gains.clear();
    gradient.clear();
  }
};

/** Makes `path` a start that has these inputs and nothing else. */
void startFromInputs(const Transcription& problem, const double* inputs, int reachStep, Path& path);

void copyInputs(const Transcription& problem, const Path& path, double* inputs);

}  // namespace foreguard
