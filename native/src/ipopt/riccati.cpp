#include "ipopt/riccati.hpp"

#include <algorithm>

namespace foreguard {

Riccati::Riccati(int states, int inputs, int steps)
    : states_(states),
      carried_(states + 1),
      width_(states + 1 + inputs),
      steps_(steps),
      hessians_((steps + 1) * width_ * width_),
      dynamics_(steps * states * width_),
      softness_(steps * states),
      futures_(steps * carried_ * carried_),
      futureSlopes_(steps * carried_),
      scratch_(carried_ * width_) {}

void Riccati::clear() {
  std::fill(hessians_.begin(), hessians_.end(), 0);
  std::fill(dynamics_.begin(), dynamics_.end(), 0);
  std::fill(softness_.begin(), softness_.end(), 0);
}

bool Riccati::factor() {
  for (int k = steps_ - 1; k >= 0; --k) {
    double* future = &futures_[k * carried_ * carried_];
    for (int i = 0; i < carried_; ++i) {
      for (int j = 0; j <= i; ++j) {
        future[i * carried_ + j] = future[j * carried_ + i] = hessian(k + 1, i, j);
      }
    }
    if (!soften(k)) {
      return false;
    }
    addFuture(k);
    for (int at = width_ - 1; at >= carried_; --at) {
      if (!eliminate(k, at)) {
        return false;
      }
    }
  }
  return eliminate(0, states_);
}

/** A soft row lets x_{k+1} slip by e, at a cost of e^2 / (2 D). Minimises each e out. */
bool Riccati::soften(int k) {
  double* future = &futures_[k * carried_ * carried_];
  for (int row = 0; row < states_; ++row) {
    const double soft = softness(k, row);
    if (soft == 0) {
      continue;
    }
    const double pivot = 1 + soft * future[row * carried_ + row];
    if (!(pivot > 0)) {
      return false;
    }
    std::copy_n(future + row * carried_, carried_, scratch_.begin());
    for (int i = 0; i < carried_; ++i) {
      for (int j = 0; j < carried_; ++j) {
        double& entry = future[i * carried_ + j];
        entry = i == row || j == row ? entry / pivot : entry - scratch_[i] * scratch_[j] * (soft / pivot);
      }
    }
    softColumns_.resize(steps_ * states_ * carried_);
    double* factors = &softColumns_[(k * states_ + row) * carried_];
    for (int i = 0; i < carried_; ++i) {
      factors[i] = scratch_[i] * (soft / pivot);
    }
  }
  return true;
}

/** H_k += G' P G, where G also carries s along unchanged. */
void Riccati::addFuture(int k) {
  const int width = width_;
  const double* future = &futures_[k * carried_ * carried_];
  const double* step = &dynamics_[k * states_ * width];
  double* product = scratch_.data();
  for (int i = 0; i < carried_; ++i) {
    for (int j = 0; j < width; ++j) {
      double sum = j == states_ ? future[i * carried_ + states_] : 0;
      for (int m = 0; m < states_; ++m) {
        sum += future[i * carried_ + m] * step[m * width + j];
      }
      product[i * width + j] = sum;
    }
  }
  for (int i = 0; i < width; ++i) {
    for (int j = 0; j <= i; ++j) {
      double sum = i == states_ ? product[states_ * width + j] : 0;
      for (int m = 0; m < states_; ++m) {
        sum += step[m * width + i] * product[m * width + j];
      }
      hessian(k, i, j) += sum;
    }
  }
}

/** One step of Gaussian elimination. Leaves the gains in the row, and the inverse pivot. */
bool Riccati::eliminate(int k, int at) {
  double* row = &hessian(k, at, 0);
  if (!(row[at] > 0)) {
    return false;
  }
  const double inverse = 1 / row[at];
  for (int i = at - 1; i >= 0; --i) {
    const double gain = row[i] * inverse;
    for (int j = 0; j <= i; ++j) {
      hessian(k, i, j) -= gain * row[j];
    }
    row[i] = gain;
  }
  row[at] = inverse;
  return true;
}

void Riccati::solve(double* slopes, double* gaps) {
  solveBackward(slopes, gaps);
  solveForward(slopes, gaps);
}

/** Repeats soften's eliminations on the slope of the cost to go. */
void Riccati::relax(int k, double* slope) {
  for (int row = 0; row < states_; ++row) {
    if (softness(k, row) != 0) {
      const double* factors = &softColumns_[(k * states_ + row) * carried_];
      const double pull = slope[row];
      for (int i = 0; i < carried_; ++i) {
        slope[i] -= factors[i] * pull;
      }
    }
  }
}

void Riccati::solveBackward(double* slopes, const double* gaps) {
  for (int k = steps_ - 1; k >= 0; --k) {
    double* slope = slopes + k * width_;
    double* futureSlope = &futureSlopes_[k * carried_];
    std::copy_n(slope + width_, carried_, futureSlope);
    relax(k, futureSlope);
    for (int i = 0; i < carried_; ++i) {
      double pull = futureSlope[i];
      for (int j = 0; j < states_; ++j) {
        pull += futures_[(k * carried_ + i) * carried_ + j] * gaps[k * states_ + j];
      }
      if (i == states_) {
        slope[i] += pull;
        break;
      }
      for (int j = 0; j < width_; ++j) {
        slope[j] += dynamics(k, i, j) * pull;
      }
    }
    for (int at = width_ - 1; at >= carried_; --at) {
      for (int i = 0; i < at; ++i) {
        slope[i] -= hessian(k, at, i) * slope[at];
      }
    }
  }
}

void Riccati::solveForward(double* slopes, double* gaps) {
  const double level = -slopes[states_] * hessian(0, states_, states_);
  std::fill_n(slopes, states_, 0);
  slopes[states_] = level;
  for (int k = 0; k < steps_; ++k) {
    double* z = slopes + k * width_;
    for (int at = carried_; at < width_; ++at) {
      double change = -z[at] * hessian(k, at, at);
      for (int i = 0; i < at; ++i) {
        change -= hessian(k, at, i) * z[i];
      }
      z[at] = change;
    }
    double* next = z + width_;
    double* gap = gaps + k * states_;
    for (int i = 0; i < states_; ++i) {
      double sum = gap[i];
      for (int j = 0; j < width_; ++j) {
        sum += dynamics(k, i, j) * z[j];
      }
      next[i] = sum;
    }
    next[states_] = level;
    for (int i = 0; i < states_; ++i) {
      double sum = futureSlopes_[k * carried_ + i];
      for (int j = 0; j < carried_; ++j) {
        sum += futures_[(k * carried_ + i) * carried_ + j] * next[j];
      }
      gap[i] = sum;
    }
    for (int i = 0; i < states_; ++i) {
      next[i] -= softness(k, i) * gap[i];
    }
  }
}

}  // namespace foreguard
