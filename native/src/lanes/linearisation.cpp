#include "lanes/linearisation.hpp"

namespace foreguard::FOREGUARD_ISA {

RowModel::RowModel(Streams& streams, const Iterate& point, int stride, int r)
    : row(streams(point.rows, stride)[r]),
      slack(streams(point.slack, stride)[r]),
      dual(streams(point.dual, stride)[r]) {
  const Value mu = *streams(point.mu);
  const Value inverse = 1.0 / (slack * dual);
  overSlack = dual * inverse;
  overDual = slack * inverse;
  if (r >= point.layout.terminal && r < point.layout.lower) {
    const Value overRoom = 1.0 / (kMissPrice - dual);
    stiffness = 1.0 / (streams(point.excess)[r - point.layout.terminal] * overRoom + slack * overDual);
    target = dual - (row + mu * (overRoom - overDual)) * stiffness;
  } else {
    stiffness = dual * overSlack;
    target = dual - row * stiffness + mu * overSlack;
  }
}

Linearisation::Linearisation(const Block& source, int width, int stages)
    : block(source), constants_(source.jacobian.size() + width), stored_(stages * constants_.size(), 0.0) {}

void Linearisation::keep(Streams& streams, const Values& numbers) {
  const View stored = streams(stored_, static_cast<int>(constants_.size()));
  for (int i = 0, next = 0; i < static_cast<int>(constants_.size()); ++i) {
    constants_[i] = numbers[i].constant();
    if (!constants_[i]) {
      stored.set(next++, numbers[i]);
    }
  }
}

Values Linearisation::recall(Streams& streams) const {
  const View stored = streams(stored_, static_cast<int>(constants_.size()));
  Values numbers;
  numbers.reserve(constants_.size());
  int next = 0;
  for (const std::optional<double>& constant : constants_) {
    numbers.push_back(constant ? *constant : stored[next++]);
  }
  return numbers;
}

}  // namespace foreguard::FOREGUARD_ISA
