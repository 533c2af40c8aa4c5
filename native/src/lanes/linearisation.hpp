#pragma once

#include <optional>

#include "lanes/iterate.hpp"
#include "lanes/routine.hpp"

namespace foreguard::FOREGUARD_ISA {

/** An inequality in the Newton step: new dual = target - stiffness * (change of the row). */
struct RowModel {
  /** Row r of the RowLayout at stage 0, which moves on by `stride` a stage. */
  RowModel(Streams& streams, const Iterate& point, int stride, int r);

  Value row;
  Value slack;
  Value dual;
  Value overSlack;
  Value overDual;
  Value target;
  Value stiffness;
};

/**
 * What the forward sweep needs of a block at each of its stages: the entries of its Jacobian, then what was added to
 * the diagonal for each variable. Constants stay in the code, and take no memory.
 */
class Linearisation {
 public:
  Linearisation(const Block& source, int width, int stages);

  void keep(Streams& streams, const Values& numbers);
  /** Only after a routine that keeps them has been traced. */
  Values recall(Streams& streams) const;

  const Block& block;

 private:
  std::vector<std::optional<double>> constants_;
  LaneArray stored_;
};

}  // namespace foreguard::FOREGUARD_ISA
