#include "ipopt/riccati_kkt.hpp"

#include <IpTripletHelper.hpp>
#include <algorithm>
#include <cmath>

namespace foreguard {
namespace {

using Ipopt::TripletHelper;

enum Part : int { kX, kS, kC, kD };

double tagOf(const Ipopt::TaggedObject* object) {
  return object == nullptr ? -1.0 : static_cast<double>(object->GetTag());
}

void readVector(const Ipopt::Vector& vector, std::vector<double>& values) {
  values.resize(vector.Dim());
  TripletHelper::FillValuesFromVector(vector.Dim(), vector, values.data());
}

/** values = sign * diagonal + delta. IPOPT's Dc and Dd come with the opposite sign to ours. */
void readDiagonal(const Ipopt::Vector* diagonal, double sign, double delta, int size, std::vector<double>& values) {
  if (diagonal == nullptr) {
    values.assign(size, delta);
    return;
  }
  readVector(*diagonal, values);
  for (double& value : values) {
    value = sign * value + delta;
  }
}

}  // namespace

void RiccatiKkt::Triplets::read(const Ipopt::Matrix& matrix) {
  const int count = TripletHelper::GetNumberEntries(matrix);
  if (static_cast<int>(rows.size()) != count) {
    rows.resize(count);
    columns.resize(count);
    TripletHelper::FillRowCol(count, matrix, rows.data(), columns.data(), -1, -1);
  }
  values.resize(count);
  TripletHelper::FillValues(count, matrix, values.data());
}

RiccatiKkt::RiccatiKkt(const NlpLayout& layout)
    : layout_(layout),
      width_(layout.states + 1 + layout.inputs),
      riccati_(layout.states, layout.inputs, layout.steps),
      slopes_((layout.steps + 1) * width_) {
  for (int v = 0; v < layout.variableCount(); ++v) {
    stages_.push_back(layout.stageOf(v));
    places_.push_back(layout.placeOf(v));
  }
}

bool RiccatiKkt::InitializeImpl(const Ipopt::OptionsList& /*options*/, const std::string& /*prefix*/) {
  current_ = false;
  return true;
}

void RiccatiKkt::forgetStructure() {
  hessian_ = {};
  gaps_ = {};
  rows_ = {};
  current_ = false;
}

Ipopt::ESymSolverStatus RiccatiKkt::Solve(const Ipopt::SymMatrix* w, double wFactor, const Ipopt::Vector* dx,
                                          double deltaX, const Ipopt::Vector* ds, double deltaS,
                                          const Ipopt::Matrix* jc, const Ipopt::Vector* dc, double deltaC,
                                          const Ipopt::Matrix* jd, const Ipopt::Vector* dd, double deltaD,
                                          const Ipopt::Vector& rhsX, const Ipopt::Vector& rhsS,
                                          const Ipopt::Vector& rhsC, const Ipopt::Vector& rhsD, Ipopt::Vector& solX,
                                          Ipopt::Vector& solS, Ipopt::Vector& solC, Ipopt::Vector& solD,
                                          bool /*checkNegative*/, int /*negative*/) {
  const std::array<double, 12> signature{tagOf(w),  wFactor,   tagOf(dx), deltaX,    tagOf(ds), deltaS,
                                         tagOf(jc), tagOf(dc), deltaC,    tagOf(jd), tagOf(dd), deltaD};
  if (!current_ || signature != signature_) {
    hessianFactor_ = w == nullptr ? 0 : wFactor;
    if (w != nullptr && wFactor != 0) {
      hessian_.read(*w);
    }
    gaps_.read(*jc);
    rows_.read(*jd);
    readDiagonal(dx, 1, deltaX, rhsX.Dim(), diagonalX_);
    readDiagonal(ds, 1, deltaS, rhsS.Dim(), diagonalS_);
    readDiagonal(dc, -1, deltaC, rhsC.Dim(), diagonalC_);
    readDiagonal(dd, -1, deltaD, rhsD.Dim(), diagonalD_);
    definite_ = factor();
    signature_ = signature;
    current_ = true;
  }
  negativeCount_ = rhsC.Dim() + rhsD.Dim() + (definite_ ? 0 : 1);
  if (!definite_) {
    return Ipopt::SYMSOLVER_WRONG_INERTIA;
  }
  readVector(rhsX, rhs_[kX]);
  readVector(rhsS, rhs_[kS]);
  readVector(rhsC, rhs_[kC]);
  readVector(rhsD, rhs_[kD]);
  backSubstitute();
  const std::array<Ipopt::Vector*, 4> targets{&solX, &solS, &solC, &solD};
  for (std::size_t part = 0; part < targets.size(); ++part) {
    TripletHelper::PutValuesInVector(targets[part]->Dim(), solution_[part].data(), *targets[part]);
  }
  return Ipopt::SYMSOLVER_SUCCESS;
}

double& RiccatiKkt::curvature(int a, int b) {
  return riccati_.hessian(std::max(stages_[a], stages_[b]), std::max(places_[a], places_[b]),
                          std::min(places_[a], places_[b]));
}

bool RiccatiKkt::factor() {
  riccati_.clear();
  if (hessianFactor_ != 0) {
    for (std::size_t e = 0; e < hessian_.values.size(); ++e) {
      curvature(hessian_.rows[e], hessian_.columns[e]) += hessianFactor_ * hessian_.values[e];
    }
  }
  for (int v = 0; v < layout_.variableCount(); ++v) {
    curvature(v, v) += diagonalX_[v];
  }
  foldInequalities();
  for (std::size_t e = 0; e < gaps_.values.size(); ++e) {
    const int k = gaps_.rows[e] / layout_.states;
    const int v = gaps_.columns[e];
    if (stages_[v] <= k) {
      riccati_.dynamics(k, gaps_.rows[e] - k * layout_.states, places_[v]) += gaps_.values[e];
    }
  }
  for (int r = 0; r < layout_.gapCount(); ++r) {
    riccati_.softness(0, r) = diagonalC_[r];
  }
  return riccati_.factor();
}

/** The entries of one row stand together, as ShootingNlp lists them. */
void RiccatiKkt::foldInequalities() {
  stiffness_.resize(diagonalS_.size());
  for (std::size_t r = 0; r < stiffness_.size(); ++r) {
    stiffness_[r] = diagonalS_[r] / (1 + diagonalS_[r] * diagonalD_[r]);
  }
  std::size_t first = 0;
  for (std::size_t e = 0; e < rows_.values.size(); ++e) {
    if (rows_.rows[e] != rows_.rows[first]) {
      first = e;
    }
    const double scaled = stiffness_[rows_.rows[e]] * rows_.values[e];
    for (std::size_t f = first; f <= e; ++f) {
      curvature(rows_.columns[e], rows_.columns[f]) += scaled * rows_.values[f];
    }
  }
}

/** With t = Jd x - rd, the slack is s = (t + Dd rs) / (1 + Ds Dd), and yd = Ds s - rs. */
void RiccatiKkt::backSubstitute() {
  const auto at = [this](int v) { return stages_[v] * width_ + places_[v]; };
  const auto slackFor = [this](std::size_t r, double t) {
    return (t + diagonalD_[r] * rhs_[kS][r]) / (1 + diagonalS_[r] * diagonalD_[r]);
  };
  solution_ = rhs_;
  std::vector<double>& multipliers = solution_[kD];
  std::vector<double>& slacks = solution_[kS];
  for (std::size_t r = 0; r < slacks.size(); ++r) {
    slacks[r] = -rhs_[kD][r];
    multipliers[r] = diagonalS_[r] * slackFor(r, slacks[r]) - rhs_[kS][r];
  }
  std::fill(slopes_.begin(), slopes_.end(), 0);
  for (int v = 0; v < layout_.variableCount(); ++v) {
    slopes_[at(v)] = -rhs_[kX][v];
  }
  for (std::size_t e = 0; e < rows_.values.size(); ++e) {
    slopes_[at(rows_.columns[e])] += rows_.values[e] * multipliers[rows_.rows[e]];
  }
  for (double& gap : solution_[kC]) {
    gap = -gap;
  }

  riccati_.solve(slopes_.data(), solution_[kC].data());

  for (int v = 0; v < layout_.variableCount(); ++v) {
    solution_[kX][v] = slopes_[at(v)];
  }
  for (std::size_t e = 0; e < rows_.values.size(); ++e) {
    slacks[rows_.rows[e]] += rows_.values[e] * solution_[kX][rows_.columns[e]];
  }
  for (std::size_t r = 0; r < slacks.size(); ++r) {
    slacks[r] = slackFor(r, slacks[r]);
    multipliers[r] = diagonalS_[r] * slacks[r] - rhs_[kS][r];
  }
}

}  // namespace foreguard
