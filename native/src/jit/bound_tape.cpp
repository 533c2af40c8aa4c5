#include "jit/bound_tape.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "jit/map_reading.hpp"

namespace foreguard::jit {
namespace {

/** No slope of a map's distance is above this. The Java class BoxBound derives it. */
constexpr double kSteepestMap = 2.2;

/** Samples resolve a map on a box whose radius is this share of a cell, or this share of the distance. */
constexpr double kResolvedCells = 0.25;
constexpr double kResolvedDistance = 0.0625;

class Bounder {
 public:
  Bounder(const Tape& tape, const Binder& bind, Sampled use) : tape_(tape), bind_(bind), use_(use) {}

  Range apply(const Instruction& each, const std::vector<Range>& slots) {
    const Range& a = slots[each.a];
    const Range& b = slots[each.b];
    const Range& c = slots[each.c];
    if (a.point && (arity(each.op) < 2 || b.point) && (arity(each.op) < 3 || c.point)) {
      return Range::of(inlineInstruction(tape_, bind_, each, a.low, b.low, c.low));
    }
    const auto product = [&] { return each.a == each.b ? square(a) : a * b; };
    switch (each.op) {
      case Op::kAdd:
        return a + b;
      case Op::kSub:
        return a + -b;
      case Op::kMul:
        return product();
      case Op::kDiv:
        return a * inverse(b);
      case Op::kNeg:
        return -a;
      case Op::kMulAdd:
        return product() + c;
      case Op::kMulSub:
        return c + -product();
      case Op::kSqrt:
        return sqrt(nonNegative(a));
      case Op::kAbs:
        return abs(a);
      case Op::kMin:
        return min(a, b);
      case Op::kMax:
        return -min(-a, -b);
      case Op::kSelect:
        return select(a, b, c);
      case Op::kSin:
      case Op::kSinCos:
        return sin(a);
      case Op::kCos:
        return cos(a);
      case Op::kTan:
        return sin(a) * inverse(cos(a));
      case Op::kAsin:
        return arcsine(a);
      case Op::kAcos:
        return Range::of(std::acos(0.0)) + -arcsine(a);
      case Op::kAtan:
        return atan(a);
      case Op::kAtan2:
        return atan2(a, b);
      case Op::kExp:
        return exp(a);
      case Op::kLog:
        return log(nonNegative(a));
      case Op::kTanh:
        return tanh(a);
      case Op::kPow:
        return power(a, b);
      case Op::kCall: {
        const Measured& source = tape_.measured->at(each.call / kReadingCount);
        return source.isMap() ? onMap(source, a, b) : onCurve(source, a);
      }
    }
    throw std::invalid_argument("A tape has an unknown operation.");
  }

  Value undefined = 0.0;

 private:
  static int arity(Op op) {
    const auto among = [op](std::initializer_list<Op> ops) { return std::count(ops.begin(), ops.end(), op) > 0; };
    if (among({Op::kMulAdd, Op::kMulSub, Op::kSelect})) {
      return 3;
    }
    return among({Op::kAdd, Op::kSub, Op::kMul, Op::kDiv, Op::kMin, Op::kMax, Op::kAtan2, Op::kPow, Op::kCall}) ? 2 : 1;
  }

  Range nonNegative(const Range& a) {
    undefined = ifLess(a.low, 0.0, 1.0, undefined);
    return a;
  }

  Range inverse(const Range& a) {
    if (a.point) {
      return Range::of(1.0 / a.low);
    }
    undefined = choose(a.smallest(), undefined, 1.0);
    return reciprocal(a);
  }

  Range arcsine(const Range& a) {
    undefined = ifLess(1.0, a.largest(), 1.0, undefined);
    return asin(a);
  }

  Range power(const Range& a, const Range& b) {
    const std::optional<double> exponent = b.point ? b.low.constant() : std::nullopt;
    if (!exponent || *exponent != std::rint(*exponent)) {
      return exp(b * log(nonNegative(a)));
    }
    const double half = std::floor(*exponent / 2);
    const Range even = exp(Range::of(half) * log(square(a)));
    return 2 * half == *exponent ? even : a * even;
  }

  static Range onCurve(const Measured& curve, const Range& x) {
    const auto ask = [&](Extreme extreme) {
      return callAbove(1.0, {Measured::extreme(extreme), &curve, 0}, x.low, x.high, 0.0);
    };
    return {ask(Extreme::kLeast), ask(Extreme::kMost), ask(Extreme::kBend) + ask(Extreme::kSlope) * x.hidden};
  }

  /** The distance is within a cell of a function with slope 1. More than a cell from a border, it has no crease. */
  Range onMap(const Measured& map, const Range& x, const Range& y) const {
    const View frame = bind_(map.frame());
    const Value cell = frame[MapDistance::kResolution];
    const Value centre =
        readMap(map, frame, Reading::kValue, (x.low + x.high) * 0.5, (y.low + y.high) * 0.5, Accuracy::kFull);
    const Value radius = sqrt(x.width() * x.width() + y.width() * y.width()) * 0.5;
    const Value change = min(radius * kSteepestMap, radius + cell);
    const Value passed = (x.hidden + y.hidden) * kSteepestMap;
    const Value hidden =
        use_ == Sampled::kIntegral
            ? ifAtMost(radius, max(cell * kResolvedCells, abs(centre) * kResolvedDistance), passed, change * 2.0)
            : ifAtMost(radius, min(cell, centre - change - cell), passed + radius * radius / (cell * 16.0), change);
    return {centre - change, centre + change, hidden};
  }

  const Tape& tape_;
  const Binder& bind_;
  Sampled use_;
};

}  // namespace

TapeBounds boundTape(const Tape& tape, const Binder& bind, const std::vector<Range>& box, Sampled use) {
  std::vector<Range> slots(tape.slotCount, Range::of(0.0));
  for (int i = 0; i < tape.parameterCount(); ++i) {
    slots[i] = Range::of(bind(tape.parameters->data())[i]);
  }
  std::copy(box.begin(), box.end(), slots.begin() + tape.parameterCount());
  std::transform(tape.constants.begin(), tape.constants.end(), slots.begin() + tape.inputCount, Range::of);
  Bounder bounder(tape, bind, use);
  for (const Instruction& each : tape.code) {
    const Range result = bounder.apply(each, slots);
    if (each.op == Op::kSinCos) {
      slots[each.c] = bounder.apply({Op::kCos, each.c, each.a, each.a, each.a}, slots);
    }
    slots[each.target] = result;
  }
  TapeBounds bounds{{}, bounder.undefined};
  for (const int slot : tape.outputs) {
    bounds.outputs.push_back(slots[slot]);
  }
  return bounds;
}

}  // namespace foreguard::jit
