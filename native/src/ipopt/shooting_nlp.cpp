#include "ipopt/shooting_nlp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace foreguard {
namespace {

constexpr double kNoBound = 1e20;
constexpr double kMinusOne = -1;
constexpr int kCost = -1;
constexpr int kUnused = -2;

bool allFinite(const double* values, std::size_t count) {
  return std::all_of(values, values + count, [](double value) { return std::isfinite(value); });
}

}  // namespace

ShootingNlp::ShootingNlp(const Transcription& problem, const Kernels& kernels)
    : problem_(problem),
      layout_(problem),
      runs_{BlockRun(problem, problem.exact.step, problem.steps, kernels),
            BlockRun(problem, problem.exact.last, 1, kernels), BlockRun(problem, problem.exact.terminal, 1, kernels)} {
  runs_[1].firstStage = problem.steps;
  int row = layout_.gapCount();
  for (BlockRun& run : runs_) {
    run.firstRow = row;
    row += run.count * run.block.rowCount;
  }
}

int ShootingNlp::constraintCount() const { return runs_[2].firstRow + runs_[2].block.rowCount; }

bool ShootingNlp::pose(const double* state, int reachStep, const StopState& stop) {
  state_.assign(state, state + problem_.stateCount);
  stop_ = &stop;
  if (reachStep == reachStep_) {
    return false;
  }
  reachStep_ = reachStep;
  runs_[2].firstStage = reachStep;
  listNonzeros();
  return true;
}

/** The constraint that a function of a block becomes, or kCost, or kUnused for the next s. */
int ShootingNlp::constraintOf(const BlockRun& run, int i, int function) const {
  const Block& block = run.block;
  if (function < block.nextCount) {
    return function < layout_.states ? i * layout_.states + function : kUnused;
  }
  const int row = function - block.nextCount;
  return row < block.rowCount ? run.firstRow + i * block.rowCount + row : kCost;
}

void ShootingNlp::listNonzeros() {
  jacobian_.clear();
  hessian_.clear();
  gradient_.assign(1, {kCost, 0, &kMinusOne});
  for (const BlockRun& run : runs_) {
    for (int i = 0; i < run.count; ++i) {
      listNonzeros(run, i);
    }
  }
  for (int k = 0; k < layout_.steps; ++k) {
    for (int i = 0; i < layout_.states; ++i) {
      jacobian_.push_back({k * layout_.states + i, layout_.variable(k + 1, i), &kMinusOne});
    }
  }
}

void ShootingNlp::listNonzeros(const BlockRun& run, int i) {
  const int k = run.firstStage + i;
  const double* value = run.jacobian(i);
  for (const Entry& entry : run.block.jacobian) {
    const Nonzero nonzero{constraintOf(run, i, entry.row), layout_.variable(k, entry.column), value++};
    if (nonzero.row != kUnused && nonzero.column >= 0) {
      (nonzero.row == kCost ? gradient_ : jacobian_).push_back(nonzero);
    }
  }
  value = run.hessian(i);
  for (const Entry& entry : run.block.hessian) {
    const int a = layout_.variable(k, entry.row);
    const int b = layout_.variable(k, entry.column);
    const Nonzero nonzero{std::max(a, b), std::min(a, b), value++};
    if (nonzero.column >= 0) {
      hessian_.push_back(nonzero);
    }
  }
}

void ShootingNlp::moveTo(const double* x, bool changed) {
  if (!changed) {
    return;
  }
  hasValues_ = false;
  hasJacobian_ = false;
  for (BlockRun& run : runs_) {
    const int used = run.block.nextCount > 0 ? problem_.width() : problem_.carried();
    for (int i = 0; i < run.count; ++i) {
      const int k = run.firstStage + i;
      double* arguments = run.arguments(i);
      for (int j = 0; j < used; ++j) {
        const int variable = layout_.variable(k, j);
        arguments[j] = variable < 0 ? state_[j] : x[variable];
      }
      arguments[problem_.width()] = k * problem_.stepTime;
    }
  }
}

void ShootingNlp::needValues() {
  if (!std::exchange(hasValues_, true)) {
    for (BlockRun& run : runs_) {
      run.evaluateValues();
    }
  }
}

void ShootingNlp::needJacobian() {
  if (!std::exchange(hasJacobian_, true)) {
    for (BlockRun& run : runs_) {
      run.evaluateJacobian();
    }
  }
}

bool ShootingNlp::get_nlp_info(int& n, int& m, int& jacobianCount, int& hessianCount, IndexStyleEnum& style) {
  n = layout_.variableCount();
  m = constraintCount();
  jacobianCount = static_cast<int>(jacobian_.size());
  hessianCount = static_cast<int>(hessian_.size());
  style = C_STYLE;
  return true;
}

bool ShootingNlp::get_bounds_info(int n, double* xLower, double* xUpper, int m, double* gLower, double* gUpper) {
  for (int v = 0; v < n; ++v) {
    const int input = layout_.placeOf(v) - problem_.carried();
    xLower[v] = input < 0 ? -kNoBound : problem_.lower[input];
    xUpper[v] = input < 0 ? kNoBound : problem_.upper[input];
  }
  for (int r = 0; r < m; ++r) {
    // The first state cannot move, so terminal rows on it are left to the witness's test.
    gLower[r] = reachStep_ == 0 && r >= runs_[2].firstRow ? -1 : 0;
    gUpper[r] = r < layout_.gapCount() ? 0 : kNoBound;
  }
  return true;
}

bool ShootingNlp::get_starting_point(int /*n*/, bool initX, double* x, bool initZ, double* zLower, double* zUpper,
                                     int /*m*/, bool initLambda, double* lambda) {
  if (initX) {
    std::copy(point.variables.begin(), point.variables.end(), x);
  }
  if (initZ) {
    std::copy(point.lowerDuals.begin(), point.lowerDuals.end(), zLower);
    std::copy(point.upperDuals.begin(), point.upperDuals.end(), zUpper);
  }
  if (initLambda) {
    std::copy(point.multipliers.begin(), point.multipliers.end(), lambda);
  }
  return true;
}

bool ShootingNlp::eval_f(int /*n*/, const double* x, bool newX, double& objective) {
  moveTo(x, newX);
  objective = -x[0];
  for (const BlockRun& run : runs_) {
    for (int i = 0; i < run.count * run.block.costCount; ++i) {
      needValues();
      objective += run.values(i)[run.block.functionCount() - 1];
    }
  }
  return std::isfinite(objective);
}

bool ShootingNlp::eval_grad_f(int n, const double* x, bool newX, double* gradient) {
  moveTo(x, newX);
  needJacobian();
  std::fill_n(gradient, n, 0);
  for (const Nonzero& nonzero : gradient_) {
    gradient[nonzero.column] += *nonzero.value;
  }
  return allFinite(gradient, n);
}

bool ShootingNlp::eval_g(int /*n*/, const double* x, bool newX, int m, double* g) {
  moveTo(x, newX);
  needValues();
  for (const BlockRun& run : runs_) {
    for (int i = 0; i < run.count; ++i) {
      std::copy_n(run.values(i) + run.block.nextCount, run.block.rowCount, g + run.firstRow + i * run.block.rowCount);
    }
  }
  for (int k = 0; k < layout_.steps; ++k) {
    for (int i = 0; i < layout_.states; ++i) {
      g[k * layout_.states + i] = runs_[0].values(k)[i] - x[layout_.variable(k + 1, i)];
    }
  }
  return allFinite(g, m);
}

bool ShootingNlp::report(const std::vector<Nonzero>& nonzeros, int* rows, int* columns, double* values) {
  for (std::size_t e = 0; e < nonzeros.size(); ++e) {
    if (values == nullptr) {
      rows[e] = nonzeros[e].row;
      columns[e] = nonzeros[e].column;
    } else {
      values[e] = *nonzeros[e].value;
    }
  }
  return values == nullptr || allFinite(values, nonzeros.size());
}

bool ShootingNlp::eval_jac_g(int /*n*/, const double* x, bool newX, int /*m*/, int /*count*/, int* rows, int* columns,
                             double* values) {
  if (values != nullptr) {
    moveTo(x, newX);
    needJacobian();
  }
  return report(jacobian_, rows, columns, values);
}

bool ShootingNlp::eval_h(int /*n*/, const double* x, bool newX, double objectiveFactor, int /*m*/, const double* lambda,
                         bool /*newLambda*/, int /*count*/, int* rows, int* columns, double* values) {
  if (values != nullptr) {
    moveTo(x, newX);
    for (BlockRun& run : runs_) {
      for (int i = 0; i < run.count; ++i) {
        for (int function = 0; function < run.block.functionCount(); ++function) {
          const int row = constraintOf(run, i, function);
          run.weights(i)[function] = row >= 0 ? lambda[row] : (row == kCost ? objectiveFactor : 0);
        }
      }
      run.evaluateHessian();
    }
  }
  return report(hessian_, rows, columns, values);
}

bool ShootingNlp::intermediate_callback(Ipopt::AlgorithmMode /*mode*/, int /*iteration*/, double /*objective*/,
                                        double /*primalError*/, double /*dualError*/, double /*mu*/,
                                        double /*stepNorm*/, double /*regularisation*/, double /*dualLength*/,
                                        double /*primalLength*/, int /*trials*/, const Ipopt::IpoptData* /*data*/,
                                        Ipopt::IpoptCalculatedQuantities* /*quantities*/) {
  return !stop_->raised();
}

void ShootingNlp::finalize_solution(Ipopt::SolverReturn /*status*/, int n, const double* x, const double* zLower,
                                    const double* zUpper, int m, const double* /*g*/, const double* lambda,
                                    double /*objective*/, const Ipopt::IpoptData* /*data*/,
                                    Ipopt::IpoptCalculatedQuantities* /*quantities*/) {
  point.variables.assign(x, x + n);
  point.lowerDuals.assign(zLower, zLower + n);
  point.upperDuals.assign(zUpper, zUpper + n);
  point.multipliers.assign(lambda, lambda + m);
}

}  // namespace foreguard
