#include "lanes/backward_sweep.hpp"

namespace foreguard::FOREGUARD_ISA {
namespace {

/** A pivot under this share of its bounds' stiffness would give a wild step. */
constexpr double kLeastPivot = 0.1;

}  // namespace

/** A block's quadratic model over z. Only the lower triangle of the curvature is used. */
struct BackwardSweep::Quadratic {
  explicit Quadratic(int width) : slope(width), curvature(width, Values(width)), shift(width) {}

  /** By Gershgorin's theorem, the whole shift makes the Hessian positive semidefinite. */
  void setHessian(const std::vector<Entry>& entries, const Value* values, Value convexity) {
    for (const auto [row, column] : entries) {
      const Value value = curvature[row][column] = *values++;
      if (row == column) {
        shift[row] -= value;
      } else {
        shift[row] += abs(value);
        shift[column] += abs(value);
      }
    }
    for (std::size_t i = 0; i < shift.size(); ++i) {
      shift[i] = max(shift[i], 0.0) * convexity;
      curvature[i][i] += shift[i];
    }
  }

  void addRow(const RowModel& row, const Values& gradient) {
    for (std::size_t i = 0; i < slope.size(); ++i) {
      slope[i] -= row.target * gradient[i];
      for (std::size_t j = 0; j <= i; ++j) {
        curvature[i][j] += row.stiffness * gradient[i] * gradient[j];
      }
    }
  }

  void keepIn(Linearisation& kept, Streams& streams) const {
    Values numbers;
    for (const auto [row, column] : kept.block.jacobian) {
      numbers.push_back(jacobian[row][column]);
    }
    numbers.insert(numbers.end(), shift.begin(), shift.end());
    kept.keep(streams, numbers);
  }

  Values slope;
  std::vector<Values> curvature;
  Values shift;
  std::vector<Values> jacobian;
};

BackwardSweep::BackwardSweep(const Iterate& point)
    : point_(point),
      problem_(point.problem),
      step(problem_.quick.step, problem_.width(), problem_.steps),
      last(problem_.quick.last, problem_.width(), 1),
      terminal(problem_.quick.terminal, problem_.width(), 1),
      models((problem_.steps + 1) * modelSize(), 0.0),
      gains(problem_.steps * gainsPerStep(), 0.0),
      offsets(problem_.planSize(), 0.0),
      gradient(problem_.stateCount, 0.0),
      terminalModel_(modelSize(), 0.0) {}

void BackwardSweep::run() {
  failed = 0.0;
  terminalNode_.run();
  lastNode_.run();
  (point_.anyOpen ? openStep_ : closedStep_)
      .run(problem_.steps - 1, problem_.steps, point_.liveLanes, problem_.correctorLanes);
  eliminateLevel();
}

void BackwardSweep::traceTerminal(Streams& streams) {
  Values inputs = read(streams(point_.reached), problem_.carried());
  inputs.resize(problem_.width());
  inputs.push_back(*streams(point_.reachStep) * problem_.stepTime);
  const Quadratic model = expand(streams, terminal.block, inputs, 0, point_.layout.terminal);
  model.keepIn(terminal, streams);
  write(model, streams(terminalModel_));
}

void BackwardSweep::traceLast(Streams& streams) {
  const int width = problem_.width();
  Values inputs = read(streams(point_.stages) + problem_.steps * width, width);
  inputs.emplace_back(problem_.steps * problem_.stepTime);
  Quadratic model = expand(streams, last.block, inputs, 0, point_.layout.last);
  model.keepIn(last, streams);
  addTerminal(streams, problem_.steps, model);
  write(model, streams(models) + problem_.steps * modelSize());
}

void BackwardSweep::traceStep(Streams& streams, bool open) {
  const Value k = *streams(point_.counts, 1);
  Values inputs = read(streams(point_.stages, problem_.width()), problem_.width());
  inputs.push_back(k * problem_.stepTime);
  const Values costates = read(streams(point_.costates, problem_.stateCount), problem_.stateCount);
  inputs.insert(inputs.end(), costates.begin(), costates.end());
  Quadratic stage = expand(streams, step.block, inputs, point_.layout.perStep, 0);
  addFuture(streams, open, stage);
  for (int j = problem_.inputCount - 1; j >= 0; --j) {
    eliminateInput(streams, j, stage);
  }
  stage.keepIn(step, streams);
  if (problem_.reachAny) {
    addTerminal(streams, k, stage);
  }
  write(stage, streams(models, modelSize()));
}

/** `inputs` begins the derivative tape's, up to the weights of the rows. */
BackwardSweep::Quadratic BackwardSweep::expand(Streams& streams, const Block& block, Values inputs, int stride,
                                               int firstRow) const {
  const int width = problem_.width();
  inputs.resize(width + 1 + block.nextCount);
  for (int r = 0; r < block.rowCount; ++r) {
    inputs.push_back(-streams(point_.dual, stride)[firstRow + r]);
  }
  const Values derivatives = inlineTape(streams, block.secondOrder, inputs, jit::Accuracy::kRough);
  const Value* next = derivatives.data();
  Quadratic model(width);
  model.jacobian.assign(block.functionCount(), Values(width));
  for (const auto [row, column] : block.jacobian) {
    model.jacobian[row][column] = *next++;
  }
  model.setHessian(block.hessian, next, *streams(point_.convexity));
  for (int r = 0; r < block.rowCount; ++r) {
    model.addRow(RowModel(streams, point_, stride, firstRow + r), model.jacobian[block.nextCount + r]);
  }
  return model;
}

/** With G the step's Jacobian, adds G' P G and G' p from the next node, whose slope p moves across the gap. */
void BackwardSweep::addFuture(Streams& streams, bool open, Quadratic& stage) const {
  const int carried = problem_.carried();
  const View future = streams(models, modelSize()) + modelSize();
  Values slope = read(future, carried);
  for (int i = 0; open && i < problem_.stateCount; ++i) {
    for (int j = 0; j < carried; ++j) {
      slope[j] += future[curvatureAt(i, j)] * point_.nextGap(streams, i);
    }
  }
  for (int column = 0; column < problem_.width(); ++column) {
    Values product(carried);
    for (int i = 0; i < carried; ++i) {
      stage.slope[column] += stage.jacobian[i][column] * slope[i];
      for (int j = 0; j < carried; ++j) {
        product[j] += future[curvatureAt(i, j)] * stage.jacobian[i][column];
      }
    }
    for (int row = column; row < problem_.width(); ++row) {
      for (int i = 0; i < carried; ++i) {
        stage.curvature[row][column] += stage.jacobian[i][row] * product[i];
      }
    }
  }
}

void BackwardSweep::eliminateInput(Streams& streams, int j, Quadratic& stage) const {
  const int at = problem_.carried() + j;
  const RowModel lower(streams, point_, problem_.inputCount, point_.layout.lower + j);
  const RowModel upper(streams, point_, problem_.inputCount, point_.layout.upper + j);
  const double half = (problem_.upper[j] - problem_.lower[j]) / 2;
  const Values& row = stage.curvature[at];

  const Value barrier = lower.stiffness + upper.stiffness;
  const Value damping = *streams(point_.damping) * (1 / (half * half));
  const Value pivot = row[at] + (barrier + damping);
  stage.shift[at] += damping;
  const View failure = streams(failed);
  failure.set(ifLess(barrier * kLeastPivot, pivot, *failure, 1.0));

  const Value inverse = choose(*failure, 0.0, 1.0 / pivot);
  const Value slope = stage.slope[at] + (upper.target - lower.target);
  streams(offsets, problem_.inputCount).set(j, slope * inverse);
  for (int i = 0; i < at; ++i) {
    const Value factor = row[i] * inverse;
    streams(gains, gainsPerStep()).set(firstGain(j) + i, factor);
    stage.slope[i] -= factor * slope;
    for (int m = 0; m <= i; ++m) {
      stage.curvature[i][m] -= factor * row[m];
    }
  }
}

void BackwardSweep::addTerminal(Streams& streams, Value k, Quadratic& stage) const {
  const Value here = ifEqual(*streams(point_.reachStep), k, 1.0, 0.0);
  const View model = streams(terminalModel_);
  for (int i = 0; i < problem_.stateCount; ++i) {
    stage.slope[i] += here * model[i];
    for (int j = 0; j <= i; ++j) {
      stage.curvature[i][j] += here * model[curvatureAt(i, j)];
    }
  }
}

void BackwardSweep::write(const Quadratic& model, View to) const {
  for (int i = 0; i < problem_.carried(); ++i) {
    to.set(i, model.slope[i]);
    for (int j = 0; j <= i; ++j) {
      to.set(curvatureAt(i, j), model.curvature[i][j]);
    }
  }
}

/** The objective is -s, and s is the one free variable of the first node. */
void BackwardSweep::eliminateLevel() {
  const int at = problem_.stateCount;
  const Lanes* row = &models[curvatureAt(at, 0)];
  Lanes pull = 1.0 - models[at];
  for (int i = 0; i < at; ++i) {
    pull -= row[i] * point_.gap(0, i);
  }
  failed = ifLess(0.0, row[at], failed, 1.0);
  levelStep = choose(failed, 0.0, pull / row[at]);
  for (int i = 0; i < at; ++i) {
    gradient[i] = -(models[i] + row[i] * levelStep);
  }
}

}  // namespace foreguard::FOREGUARD_ISA
