#include "lanes/backward_sweep.hpp"

#include <algorithm>

namespace foreguard::FOREGUARD_ISA {
namespace {

/** A pivot under this share of its bounds' stiffness would give a wild step. */
constexpr double kLeastPivot = 0.1;

}  // namespace

BlockDerivatives::BlockDerivatives(const Block& source)
    : block(source), runner(source.secondOrder), firstEntry(source.functionCount() + 1, 0) {
  for (const Entry& entry : source.jacobian) {
    ++firstEntry[entry.row + 1];
  }
  for (int i = 0; i < source.functionCount(); ++i) {
    firstEntry[i + 1] += firstEntry[i];
  }
}

BackwardSweep::Quadratic::Quadratic(int width) : curvature(width * width, 0.0), slope(width, 0.0) {}

void BackwardSweep::Quadratic::clear() {
  const int width = static_cast<int>(slope.size());
  for (int i = 0; i < width; ++i) {
    slope[i] = 0.0;
    for (int j = 0; j <= i; ++j) {
      curvature[i * width + j] = 0.0;
    }
  }
}

BackwardSweep::BackwardSweep(const Transcription& problem)
    : step(problem.quick.step),
      last(problem.quick.last),
      terminal(problem.quick.terminal),
      jacobians(problem.steps * step.block.jacobian.size() + last.block.jacobian.size() + 1, 0.0),
      terminalJacobian(terminal.block.jacobian.size(), 0.0),
      rowModels(RowLayout(problem).count, {0.0, 0.0}),
      costateModels(problem.steps * problem.stateCount * (problem.carried() + 1), 0.0),
      offsets(problem.planSize(), 0.0),
      shifts((problem.steps + 2) * problem.width(), 0.0),
      gradient(problem.stateCount, 0.0),
      problem_(problem),
      width_(problem.width()),
      gainsPerStep_(problem.inputCount * (problem.carried() + width_ - 1) / 2),
      stage_(width_),
      future_(width_),
      terminalModel_(width_),
      product_(width_ * problem.carried(), 0.0) {
  gains.assign(problem.steps * gainsPerStep_, 0.0);
}

void BackwardSweep::run(const Iterate& point) {
  failed = 0.0;
  modelRows(point);
  std::copy(point.reached.begin(), point.reached.end(), terminal.runner.inputs());
  expand(terminal, point, point.layout.terminal, terminalJacobian.data(), &shifts[(problem_.steps + 1) * width_],
         terminalModel_);
  expandStage(last, point, problem_.steps);
  addTerminal(point, problem_.steps);
  for (int k = problem_.steps - 1; k >= 0; --k) {
    std::swap(stage_, future_);
    expandStage(step, point, k);
    keepFuture(point, k);
    addFuture(&jacobians[k * step.block.jacobian.size()]);
    for (int j = problem_.inputCount - 1; j >= 0; --j) {
      eliminateInput(point, k, j);
    }
    if (problem_.reachAny) {
      addTerminal(point, k);
    }
  }
  eliminateLevel(point);
}

void BackwardSweep::modelRows(const Iterate& point) {
  const RowLayout& layout = point.layout;
  for (int r = 0; r < layout.count; ++r) {
    const Lanes inverse = 1.0 / point.slack[r];
    const Lanes stiffness = point.dual[r] * inverse;
    rowModels[r] = {point.dual[r] - point.rows[r] * stiffness + point.mu * inverse, stiffness};
  }
  for (int r = layout.terminal; r < layout.lower; ++r) {
    const Lanes& dual = point.dual[r];
    const Lanes room = kMissPrice - dual;
    const Lanes stiffness = 1.0 / (point.excess[r - layout.terminal] / room + point.slack[r] / dual);
    rowModels[r] = {dual - (point.rows[r] + point.mu / room - point.mu / dual) * stiffness, stiffness};
  }
}

void BackwardSweep::expandStage(BlockDerivatives& part, const Iterate& point, int k) {
  Lanes* in = part.runner.inputs();
  for (int i = 0; i < width_; ++i) {
    in[i] = point.stages[k * width_ + i];
  }
  in[width_] = k * problem_.stepTime;
  for (int i = 0; k < problem_.steps && i < problem_.stateCount; ++i) {
    in[width_ + 1 + i] = point.costates[k * problem_.stateCount + i];
  }
  expand(part, point, k * point.layout.perStep, &jacobians[k * step.block.jacobian.size()], &shifts[k * width_],
         stage_);
}

void BackwardSweep::expand(BlockDerivatives& part, const Iterate& point, int firstRow, Lanes* jacobian, Lanes* shift,
                           Quadratic& model) {
  const Block& block = part.block;
  const int width = width_;
  Lanes* weights = part.runner.inputs() + width + 1;
  for (int r = 0; r < block.rowCount; ++r) {
    weights[block.nextCount + r] = -point.dual[firstRow + r];
  }
  part.runner.run();

  for (int e = 0; e < static_cast<int>(block.jacobian.size()); ++e) {
    jacobian[e] = part.runner.output(e);
  }
  model.clear();
  Lanes* curvature = model.curvature.data();
  addHessian(part, point.convexity, shift, curvature);
  for (int r = 0; r < block.rowCount; ++r) {
    const RowModel& row = rowModels[firstRow + r];
    const int first = part.firstEntry[block.nextCount + r];
    for (int e = first; e < part.firstEntry[block.nextCount + r + 1]; ++e) {
      const int i = block.jacobian[e].column;
      model.slope[i] -= row.target * jacobian[e];
      const Lanes scaled = row.stiffness * jacobian[e];
      for (int f = first; f <= e; ++f) {
        curvature[i * width + block.jacobian[f].column] += scaled * jacobian[f];
      }
    }
  }
}

/** By Gershgorin's theorem, the whole shift makes the Hessian positive semidefinite. */
void BackwardSweep::addHessian(const BlockDerivatives& part, const Lanes& convexity, Lanes* shift,
                               Lanes* curvature) const {
  const int width = width_;
  for (int i = 0; i < width; ++i) {
    shift[i] = 0.0;
  }
  int output = static_cast<int>(part.block.jacobian.size());
  for (const Entry& entry : part.block.hessian) {
    const Lanes& value = part.runner.output(output++);
    curvature[entry.row * width + entry.column] = value;
    if (entry.row == entry.column) {
      shift[entry.row] -= value;
    } else {
      shift[entry.row] += abs(value);
      shift[entry.column] += abs(value);
    }
  }
  for (int i = 0; i < width; ++i) {
    shift[i] = max(shift[i], 0.0) * convexity;
    curvature[i * width + i] += shift[i];
  }
}

/** Stores the next node's model for the costates, and moves its slope across the gap. */
void BackwardSweep::keepFuture(const Iterate& point, int k) {
  const int carried = problem_.carried();
  const int states = problem_.stateCount;
  const int width = width_;
  Lanes* next = future_.curvature.data();
  for (int i = 1; i < carried; ++i) {
    for (int j = 0; j < i; ++j) {
      next[j * width + i] = next[i * width + j];
    }
  }
  Lanes* kept = &costateModels[k * states * (carried + 1)];
  for (int i = 0; i < states; ++i) {
    *kept++ = future_.slope[i];
    for (int j = 0; j < carried; ++j) {
      *kept++ = next[i * width + j];
    }
  }
  for (int i = 0; point.anyOpen && i < states; ++i) {
    const Lanes gap = point.gap(k + 1, i);
    for (int j = 0; j < carried; ++j) {
      future_.slope[j] += next[i * width + j] * gap;
    }
  }
}

/** With G the step's Jacobian, adds G' P G and G' p from the next node. */
void BackwardSweep::addFuture(const Lanes* jacobian) {
  const int carried = problem_.carried();
  const int width = width_;
  const int count = step.firstEntry[carried];
  const Entry* entries = step.block.jacobian.data();
  Lanes* next = future_.curvature.data();
  Lanes* product = product_.data();
  for (int i = 0; i < carried; ++i) {
    for (int j = 0; j < width; ++j) {
      product[i * width + j] = 0.0;
    }
  }
  for (int e = 0; e < count; ++e) {
    const auto [row, column] = entries[e];
    const Lanes value = jacobian[e];
    stage_.slope[column] += value * future_.slope[row];
    for (int i = 0; i < carried; ++i) {
      product[i * width + column] += next[row * width + i] * value;
    }
  }
  Lanes* curvature = stage_.curvature.data();
  for (int e = 0; e < count; ++e) {
    const auto [row, column] = entries[e];
    const Lanes value = jacobian[e];
    for (int j = 0; j <= column; ++j) {
      curvature[column * width + j] += value * product[row * width + j];
    }
  }
}

void BackwardSweep::eliminateInput(const Iterate& point, int k, int j) {
  const int width = width_;
  const int at = problem_.carried() + j;
  const int index = k * problem_.inputCount + j;
  const int lower = point.layout.lower + index;
  const int upper = point.layout.upper + index;
  const double half = (problem_.upper[j] - problem_.lower[j]) / 2;
  Lanes* curvature = stage_.curvature.data();
  const Lanes* row = &curvature[at * width];

  const Lanes barrier = rowModels[lower].stiffness + rowModels[upper].stiffness;
  const Lanes exact = row[at] + barrier;
  const Lanes damping = point.damping * (1 / (half * half));
  const Lanes pivot = exact + damping;
  shifts[k * width + at] += damping;
  failed = ifLess(barrier * kLeastPivot, pivot, failed, 1.0);

  const Lanes inverse = choose(failed, 0.0, 1.0 / pivot);
  const Lanes slope = stage_.slope[at] - rowModels[lower].target + rowModels[upper].target;
  offsets[index] = slope * inverse;
  Lanes* gain = &gains[gainIndex(k, j)];
  for (int i = 0; i < at; ++i) {
    const Lanes factor = row[i] * inverse;
    gain[i] = factor;
    stage_.slope[i] -= factor * slope;
    for (int m = 0; m <= i; ++m) {
      curvature[i * width + m] -= factor * row[m];
    }
  }
}

void BackwardSweep::addTerminal(const Iterate& point, int k) {
  const Lanes here = ifEqual(point.reachStep, k, 1.0, 0.0);
  for (int i = 0; i < problem_.stateCount; ++i) {
    stage_.slope[i] += here * terminalModel_.slope[i];
    for (int j = 0; j <= i; ++j) {
      stage_.curvature[i * width_ + j] += here * terminalModel_.curvature[i * width_ + j];
    }
  }
}

/** The objective is -s, and s is the one free variable of the first node. */
void BackwardSweep::eliminateLevel(const Iterate& point) {
  const int at = problem_.stateCount;
  const Lanes* row = &stage_.curvature[at * width_];
  Lanes pull = 1.0 - stage_.slope[at];
  for (int i = 0; i < at; ++i) {
    pull -= row[i] * point.gap(0, i);
  }
  failed = ifLess(0.0, row[at], failed, 1.0);
  levelStep = choose(failed, 0.0, pull / row[at]);
  for (int i = 0; i < at; ++i) {
    gradient[i] = -(stage_.slope[i] + row[i] * levelStep);
  }
}

}  // namespace foreguard::FOREGUARD_ISA
