#pragma once

#include <IpTNLP.hpp>
#include <array>
#include <vector>

#include "ipopt/block_run.hpp"
#include "ipopt/nlp_layout.hpp"

namespace foreguard {

/** A primal-dual point in IPOPT's order and signs. */
struct NlpPoint {
  std::vector<double> variables;
  std::vector<double> lowerDuals;
  std::vector<double> upperDuals;
  std::vector<double> multipliers;
};

/**
 * The multiple-shooting NLP: minimise -s plus the blocks' costs, subject to the shooting gaps, the
 * rows of every stage, and the terminal rows at the reach step.
 */
class ShootingNlp final : public Ipopt::TNLP {
 public:
  ShootingNlp(const Transcription& problem, const Kernels& kernels);

  /** Returns true if that changed the sparsity. */
  bool pose(const double* state, int reachStep, const StopState& stop);

  int constraintCount() const;

  /** The start before a solve, and the result after it. */
  NlpPoint point;

  bool get_nlp_info(int& n, int& m, int& jacobianCount, int& hessianCount, IndexStyleEnum& style) override;
  bool get_bounds_info(int n, double* xLower, double* xUpper, int m, double* gLower, double* gUpper) override;
  bool get_starting_point(int n, bool initX, double* x, bool initZ, double* zLower, double* zUpper, int m,
                          bool initLambda, double* lambda) override;
  bool eval_f(int n, const double* x, bool newX, double& objective) override;
  bool eval_grad_f(int n, const double* x, bool newX, double* gradient) override;
  bool eval_g(int n, const double* x, bool newX, int m, double* g) override;
  bool eval_jac_g(int n, const double* x, bool newX, int m, int count, int* rows, int* columns,
                  double* values) override;
  bool eval_h(int n, const double* x, bool newX, double objectiveFactor, int m, const double* lambda, bool newLambda,
              int count, int* rows, int* columns, double* values) override;
  bool intermediate_callback(Ipopt::AlgorithmMode mode, int iteration, double objective, double primalError,
                             double dualError, double mu, double stepNorm, double regularisation, double dualLength,
                             double primalLength, int trials, const Ipopt::IpoptData* data,
                             Ipopt::IpoptCalculatedQuantities* quantities) override;
  void finalize_solution(Ipopt::SolverReturn status, int n, const double* x, const double* zLower, const double* zUpper,
                         int m, const double* g, const double* lambda, double objective, const Ipopt::IpoptData* data,
                         Ipopt::IpoptCalculatedQuantities* quantities) override;

 private:
  /** A nonzero of the NLP, and where a block's evaluation leaves its value. */
  struct Nonzero {
    int row;
    int column;
    const double* value;
  };

  void listNonzeros();
  void listNonzeros(const BlockRun& run, int i);
  int constraintOf(const BlockRun& run, int i, int function) const;
  void moveTo(const double* x, bool changed);
  void needValues();
  void needJacobian();
  static bool report(const std::vector<Nonzero>& nonzeros, int* rows, int* columns, double* values);

  const Transcription& problem_;
  NlpLayout layout_;
  /** The steps, the last node, and the terminal rows. */
  std::array<BlockRun, 3> runs_;
  std::vector<Nonzero> jacobian_;
  std::vector<Nonzero> gradient_;
  std::vector<Nonzero> hessian_;
  std::vector<double> state_;
  const StopState* stop_ = nullptr;
  int reachStep_ = -1;
  bool hasValues_ = false;
  bool hasJacobian_ = false;
};

}  // namespace foreguard
