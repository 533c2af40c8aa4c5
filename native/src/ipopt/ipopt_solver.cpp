#include "ipopt/ipopt_solver.hpp"

#include <IpSolveStatistics.hpp>
#include <IpTNLPAdapter.hpp>
#include <algorithm>
#include <cmath>
#include <mutex>
#include <stdexcept>
#include <string>

extern "C" void openblas_set_num_threads(int count);  // NOLINT(readability-identifier-naming)

namespace foreguard {
namespace {

void configure(Ipopt::OptionsList& options, const CallOptions& call) {
  options.SetStringValue("sb", "yes");
  options.SetIntegerValue("print_level", 0);
  options.SetStringValue("linear_solver", call.useMumps ? "mumps" : "custom");
  options.SetStringValue("nlp_scaling_method", "none");
  options.SetStringValue("fast_step_computation", "yes");
  options.SetNumericValue("constr_mult_init_max", 0);
  // Each active row costs the last barrier parameter, which ends near a tenth of this.
  const double complementarity = std::min(1e-5, call.tolerance / 250);
  options.SetNumericValue("tol", 10 * complementarity);
  options.SetNumericValue("compl_inf_tol", complementarity);
  options.SetNumericValue("constr_viol_tol", 1e-6);
  options.SetIntegerValue("max_iter", 200);
  for (const char* push : {"warm_start_bound_push", "warm_start_bound_frac", "warm_start_slack_bound_push",
                           "warm_start_slack_bound_frac", "warm_start_mult_bound_push"}) {
    options.SetNumericValue(push, 1e-5);
  }
}

}  // namespace

IpoptSolver::IpoptSolver(const Transcription& problem, const Kernels& kernels, const CallOptions& options)
    : problem_(problem),
      options_(options),
      layout_(problem),
      stepper_(kernels.evaluator(problem.quick.step.values)),
      nlp_(new ShootingNlp(problem, kernels)),
      kkt_(new RiccatiKkt(layout_)),
      application_(new Ipopt::IpoptApplication(false)) {
  static std::once_flag singleThreaded;
  std::call_once(singleThreaded, [] { openblas_set_num_threads(1); });
  configure(*application_->Options(), options);
  // An empty file name keeps IPOPT from reading ipopt.opt in the working directory.
  if (application_->Initialize("") != Ipopt::Solve_Succeeded) {
    throw std::runtime_error("IPOPT could not be initialised.");
  }
}

void IpoptSolver::discardObjects() {
  kkt_->forgetStructure();
  built_ = false;
}

void IpoptSolver::pose(const double* state, int reachStep, const StopState& stop) {
  reachStep_ = reachStep;
  if (nlp_->pose(state, reachStep, stop)) {
    discardObjects();
  }
}

IpoptOutcome IpoptSolver::solveCold(const double* state, const double* inputs, int reachStep, Guess guess,
                                    const StopState& stop) {
  pose(state, reachStep, stop);
  const int measures = problem_.quick.step.functionCount();
  std::vector<double>& variables = nlp_->point.variables;
  variables.assign(layout_.variableCount(), 0);
  std::vector<double> z(problem_.width() + 1, 0);
  std::vector<double> next(measures + kMeasureCount);
  std::copy_n(state, layout_.states, z.begin());
  double score = kInfinity;
  for (int k = 0; k < layout_.steps; ++k) {
    std::copy_n(inputs + k * layout_.inputs, layout_.inputs, z.begin() + problem_.carried());
    std::copy_n(inputs + k * layout_.inputs, layout_.inputs, variables.begin() + layout_.firstInput(k));
    z.back() = k * problem_.stepTime;
    stepper_->evaluate(1, z.data(), 0, next.data());
    score = std::min(score, next[measures + kScore]);
    const bool finite = std::all_of(next.begin(), next.end(), [](double value) { return std::isfinite(value); });
    if (guess == Guess::kSimulated && finite) {
      std::copy_n(next.begin(), layout_.states, z.begin());
    }
    std::copy_n(z.begin(), layout_.states, variables.begin() + layout_.variable(k + 1, 0));
  }
  variables[0] = score - 0.1;
  return run(false, stop);
}

IpoptOutcome IpoptSolver::solveFrom(const Path& path, const StopState& stop) {
  pose(path.stages.data(), path.reachStep, stop);
  std::vector<double>& variables = nlp_->point.variables;
  variables.resize(layout_.variableCount());
  for (int v = 0; v < layout_.variableCount(); ++v) {
    variables[v] = path.stages[layout_.stageOf(v) * problem_.width() + layout_.placeOf(v)];
  }
  const bool warm = path.converged && !path.duals.empty() && !problem_.pNorm;
  if (warm) {
    copyDuals(path);
  }
  return run(warm, stop);
}

void IpoptSolver::copyDuals(const Path& path) {
  const RowLayout rows(problem_);
  NlpPoint& point = nlp_->point;
  point.multipliers.resize(nlp_->constraintCount());
  for (int r = 0; r < rows.lower; ++r) {
    point.multipliers[layout_.gapCount() + r] = -path.duals[r];
  }
  point.lowerDuals.assign(layout_.variableCount(), 0);
  point.upperDuals.assign(layout_.variableCount(), 0);
  for (int i = 0; i < problem_.planSize(); ++i) {
    const int v = layout_.firstInput(i / layout_.inputs) + i % layout_.inputs;
    point.lowerDuals[v] = path.duals[rows.lower + i];
    point.upperDuals[v] = path.duals[rows.upper + i];
  }
  std::copy(path.costates.begin(), path.costates.end(), point.multipliers.begin());
}

IpoptOutcome IpoptSolver::run(bool warm, const StopState& stop) {
  if (!warm) {
    nlp_->point.multipliers.clear();
  }
  Ipopt::OptionsList& options = *application_->Options();
  options.SetStringValue("warm_start_init_point", warm ? "yes" : "no");
  options.SetStringValue("warm_start_same_structure", built_ ? "yes" : "no");
  options.SetNumericValue("mu_init", warm ? 1e-5 : 0.01);
  Ipopt::ApplicationReturnStatus status{};
  if (built_) {
    status = application_->ReOptimizeNLP(adapter_);
  } else {
    Ipopt::SmartPtr<Ipopt::AlgorithmBuilder> builder =
        options_.useMumps ? new Ipopt::AlgorithmBuilder() : new Ipopt::AlgorithmBuilder(GetRawPtr(kkt_), "riccati");
    adapter_ = new Ipopt::TNLPAdapter(GetRawPtr(nlp_), ConstPtr(application_->Jnlst()));
    status = application_->OptimizeNLP(adapter_, builder);
  }
  // MUMPS learns the structure when it first factorises, and refuses to reuse one that it has not learnt.
  built_ = status > Ipopt::Not_Enough_Degrees_Of_Freedom && (built_ || !options_.useMumps || iterations() > 0);
  stop.throwIfRaised();
  if (status == Ipopt::Insufficient_Memory) {
    throw std::bad_alloc();
  }
  if (status == Ipopt::Invalid_Option || status == Ipopt::Invalid_Problem_Definition ||
      status == Ipopt::NonIpopt_Exception_Thrown) {
    throw std::runtime_error("IPOPT refused the problem, with status " + std::to_string(status) + ".");
  }
  if (status == Ipopt::Solve_Succeeded || status == Ipopt::Solved_To_Acceptable_Level) {
    return IpoptOutcome::kSolved;
  }
  return status == Ipopt::Infeasible_Problem_Detected ? IpoptOutcome::kInfeasible : IpoptOutcome::kUnfinished;
}

int IpoptSolver::iterations() const {
  const Ipopt::SmartPtr<Ipopt::SolveStatistics> statistics = application_->Statistics();
  return IsValid(statistics) ? statistics->IterationCount() : 0;
}

void IpoptSolver::readInputs(double* inputs) const {
  for (int i = 0; i < problem_.planSize(); ++i) {
    const int j = i % layout_.inputs;
    const double input = nlp_->point.variables[layout_.firstInput(i / layout_.inputs) + j];
    inputs[i] = input > problem_.lower[j] ? std::min(input, problem_.upper[j]) : problem_.lower[j];
  }
}

Path IpoptSolver::solution(const double* state) const {
  const NlpPoint& point = nlp_->point;
  Path path;
  path.reachStep = reachStep_;
  path.stages.resize((layout_.steps + 1) * problem_.width());
  for (int k = 0; k <= layout_.steps; ++k) {
    for (int i = 0; i < (k < layout_.steps ? problem_.width() : problem_.carried()); ++i) {
      const int v = layout_.variable(k, i);
      path.stages[k * problem_.width() + i] = v < 0 ? state[i] : point.variables[v];
    }
  }
  if (problem_.pNorm || point.multipliers.empty()) {
    return path;
  }
  const RowLayout rows(problem_);
  path.costates.assign(point.multipliers.begin(), point.multipliers.begin() + layout_.gapCount());
  path.duals.resize(rows.count);
  for (int r = 0; r < rows.lower; ++r) {
    path.duals[r] = -point.multipliers[layout_.gapCount() + r];
  }
  for (int i = 0; i < problem_.planSize(); ++i) {
    const int v = layout_.firstInput(i / layout_.inputs) + i % layout_.inputs;
    path.duals[rows.lower + i] = point.lowerDuals[v];
    path.duals[rows.upper + i] = point.upperDuals[v];
  }
  return path;
}

}  // namespace foreguard
