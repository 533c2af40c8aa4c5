#pragma once

#include <vector>

namespace foreguard {

/**
 * Solves the KKT system of a linear-quadratic control problem in time linear in its steps.
 *
 * With z_k = (x_k, s, u_k) and x_0 = 0, it minimises the sum of z_k' H_k z_k / 2 + g_k' z_k, subject
 * to G_k z_k + b_k - x_{k+1} = D_k y_k. The multipliers are y, and D_k >= 0 is diagonal: zero for
 * hard dynamics, and positive where IPOPT regularises them. The last node has no input.
 */
class Riccati {
 public:
  Riccati(int states, int inputs, int steps);

  /** Zeroes H, G and D. */
  void clear();
  /** For i >= j. */
  double& hessian(int k, int i, int j) { return hessians_[(k * width_ + i) * width_ + j]; }
  double& dynamics(int k, int row, int j) { return dynamics_[(k * states_ + row) * width_ + j]; }
  double& softness(int k, int row) { return softness_[k * states_ + row]; }

  /** Returns false unless the problem is strictly convex on its dynamics. Overwrites H. */
  bool factor();

  /** Turns g (N + 1 rows of z) into z, and b (N rows of x) into y. */
  void solve(double* slopes, double* gaps);

 private:
  bool soften(int k);
  void addFuture(int k);
  bool eliminate(int k, int at);
  void solveBackward(double* slopes, const double* gaps);
  void solveForward(double* slopes, double* gaps);
  void relax(int k, double* slope);

  int states_;
  int carried_;
  int width_;
  int steps_;
  std::vector<double> hessians_;
  std::vector<double> dynamics_;
  std::vector<double> softness_;
  /** The cost to go from the end of each step, over (x, s), with the soft gaps minimised out. */
  std::vector<double> futures_;
  std::vector<double> futureSlopes_;
  /** For each soft row, the factors that eliminated its slip. */
  std::vector<double> softColumns_;
  std::vector<double> scratch_;
};

}  // namespace foreguard
