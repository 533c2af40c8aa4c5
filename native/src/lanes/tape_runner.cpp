#include "lanes/tape_runner.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "lanes/elementary.hpp"

namespace foreguard::FOREGUARD_ISA {
namespace {

constexpr int kSlotBytes = sizeof(Lanes);

FOREGUARD_INLINE void sinCos(const Lanes& angle, Lanes& sine, Lanes& cosine) {
#pragma GCC unroll 2
  for (int i = 0; i < kParts; ++i) {
    Part s;
    Part c;
    elementary::sinCos(angle.part[i], s, c);
    sine.part[i] = s;
    cosine.part[i] = c;
  }
}

Lanes atan2(const Lanes& y, const Lanes& x) { return map(elementary::atan2, y, x); }

/** sqrt(1 - a^2) */
Lanes complement(const Lanes& a) { return sqrt((1.0 - a) * (1.0 + a)); }

[[gnu::noinline]] Lanes transcendental(Op op, const Lanes& a, const Lanes& b) {
  switch (op) {
    case Op::kAsin:
      return atan2(a, complement(a));
    case Op::kAcos:
      return atan2(complement(a), a);
    case Op::kAtan:
      return atan2(a, 1.0);
    case Op::kAtan2:
      return atan2(a, b);
    case Op::kExp:
      return map(elementary::exp, a);
    case Op::kLog:
      return map(elementary::log, a);
    case Op::kTanh:
      return map(elementary::tanh, a);
    case Op::kPow:
      return map(elementary::pow, a, b);
    default:
      Lanes sine;
      Lanes cosine;
      sinCos(a, sine, cosine);
      return op == Op::kSin ? sine : (op == Op::kCos ? cosine : sine / cosine);
  }
}

}  // namespace

TapeRunner::TapeRunner(const Tape& tape) : code_(tape.code), outputs_(tape.outputs) {
  if (tape.slotCount > std::numeric_limits<int>::max() / kSlotBytes) {
    throw std::length_error("A derivative tape needs over 2 GB. Use fewer substeps.");
  }
  slots_.assign(tape.slotCount, 0.0);
  std::copy(tape.constants.begin(), tape.constants.end(), slots_.begin() + tape.inputCount);
  for (Instruction& each : code_) {
    each = {each.op, each.target * kSlotBytes, each.a * kSlotBytes, each.b * kSlotBytes, each.c * kSlotBytes};
  }
}

void TapeRunner::run() {
  char* const base = reinterpret_cast<char*>(slots_.data());
  const auto slot = [base](int offset) -> Lanes& { return *reinterpret_cast<Lanes*>(base + offset); };
  for (const Instruction& each : code_) {
    Lanes& target = slot(each.target);
    const Lanes& a = slot(each.a);
    const Lanes& b = slot(each.b);
    switch (each.op) {
      case Op::kAdd:
        target = a + b;
        break;
      case Op::kSub:
        target = a - b;
        break;
      case Op::kMul:
        target = a * b;
        break;
      case Op::kDiv:
        target = a / b;
        break;
      case Op::kNeg:
        target = -a;
        break;
      case Op::kMulAdd:
        target = a * b + slot(each.c);
        break;
      case Op::kMulSub:
        target = slot(each.c) - a * b;
        break;
      case Op::kSqrt:
        target = sqrt(a);
        break;
      case Op::kAbs:
        target = abs(a);
        break;
      case Op::kMin:
        target = ifEqual(a, a, min(a, b), a);
        break;
      case Op::kMax:
        target = ifEqual(a, a, max(a, b), a);
        break;
      case Op::kSelect:
        target = map([](Part x, Part p, Part q) { return x >= 0.0 ? p : q; }, a, b, slot(each.c));
        break;
      case Op::kSinCos:
        sinCos(a, target, slot(each.c));
        break;
      default:
        target = transcendental(each.op, a, b);
    }
  }
}

}  // namespace foreguard::FOREGUARD_ISA
