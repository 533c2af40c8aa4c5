#pragma once

#include <IpAugSystemSolver.hpp>
#include <array>
#include <vector>

#include "ipopt/nlp_layout.hpp"
#include "ipopt/riccati.hpp"

namespace foreguard {

/**
 * IPOPT's augmented system, solved by a Riccati recursion. Unlike MUMPS it needs no global lock.
 *
 *     [ W + Dx      0    Jc'   Jd' ] [x ]   [rx]
 *     [   0         Ds    0    -I  ] [s ] = [rs]
 *     [   Jc        0   -Dc     0  ] [yc]   [rc]
 *     [   Jd       -I     0   -Dd  ] [yd]   [rd]
 *
 * Each inequality touches one stage, so its s and yd are eliminated into that stage's Hessian.
 */
class RiccatiKkt final : public Ipopt::AugSystemSolver {
 public:
  explicit RiccatiKkt(const NlpLayout& layout);

  bool InitializeImpl(const Ipopt::OptionsList& options, const std::string& prefix) override;

  Ipopt::ESymSolverStatus Solve(const Ipopt::SymMatrix* w, double wFactor, const Ipopt::Vector* dx, double deltaX,
                                const Ipopt::Vector* ds, double deltaS, const Ipopt::Matrix* jc,
                                const Ipopt::Vector* dc, double deltaC, const Ipopt::Matrix* jd,
                                const Ipopt::Vector* dd, double deltaD, const Ipopt::Vector& rhsX,
                                const Ipopt::Vector& rhsS, const Ipopt::Vector& rhsC, const Ipopt::Vector& rhsD,
                                Ipopt::Vector& solX, Ipopt::Vector& solS, Ipopt::Vector& solC, Ipopt::Vector& solD,
                                bool checkNegative, int negative) override;

  int NumberOfNegEVals() const override { return negativeCount_; }
  bool ProvidesInertia() const override { return true; }
  bool IncreaseQuality() override { return false; }

  /** Call when the next problem's sparsity differs from the last one's. */
  void forgetStructure();

 private:
  /** A matrix's triplets, counted from 0. */
  struct Triplets {
    void read(const Ipopt::Matrix& matrix);

    std::vector<int> rows;
    std::vector<int> columns;
    std::vector<double> values;
  };

  bool factor();
  void foldInequalities();
  void backSubstitute();
  double& curvature(int a, int b);

  NlpLayout layout_;
  int width_;
  Riccati riccati_;
  /** Each variable's stage, and its place in z. */
  std::vector<int> stages_;
  std::vector<int> places_;
  Triplets hessian_;
  Triplets gaps_;
  Triplets rows_;
  double hessianFactor_ = 0;
  std::vector<double> diagonalX_;
  std::vector<double> diagonalS_;
  std::vector<double> diagonalC_;
  std::vector<double> diagonalD_;
  /** 1 / (1 / Ds + Dd) */
  std::vector<double> stiffness_;
  std::array<std::vector<double>, 4> rhs_;
  std::array<std::vector<double>, 4> solution_;
  std::vector<double> slopes_;
  /** What the present factors were made from. */
  std::array<double, 12> signature_{};
  bool current_ = false;
  bool definite_ = false;
  int negativeCount_ = 0;
};

}  // namespace foreguard
