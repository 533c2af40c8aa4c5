#include "jit/inline_tape.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "jit/map_reading.hpp"
#include "jit/sincos_cache.hpp"

namespace foreguard::jit {
namespace {

/** An elementary function takes about 50 nodes. A trace that has this many goes on with calls of the C library. */
constexpr int kMostInlined = 1 << 19;

template <double (*Function)(double)>
double unary(const void* /*context*/, double x, double /*y*/) {
  return Function(x);
}

template <double (*Function)(double, double)>
double binary(const void* /*context*/, double x, double y) {
  return Function(x, y);
}

/** sqrt(1 - a^2) */
Value complement(Value a) { return sqrt((1.0 - a) * (1.0 + a)); }

Value apply(Op op, Value a, Value b, Value c, Accuracy accuracy, const std::function<SinCos()>& trig) {
  // A value must keep every NaN and signed zero of its tape, so its arithmetic is not simplified.
  const bool full = accuracy == Accuracy::kFull;
  const auto add = [&](Value x, Value y) { return full ? Value::of(Code::kAdd, {x, y}) : x + y; };
  const auto sub = [&](Value x, Value y) { return full ? Value::of(Code::kSub, {x, y}) : x - y; };
  const auto mul = [&](Value x, Value y) { return full ? Value::of(Code::kMul, {x, y}) : x * y; };
  const auto either = [&](decltype(Call::function) library, auto inlined) {
    return tracedSize() < kMostInlined ? inlined() : callAbove(1.0, {library, nullptr, 0}, a, b, 0.0);
  };
  switch (op) {
    case Op::kAdd:
      return add(a, b);
    case Op::kSub:
      return sub(a, b);
    case Op::kMul:
      return mul(a, b);
    case Op::kDiv:
      return a / b;
    case Op::kNeg:
      return -a;
    case Op::kMulAdd:
      return add(mul(a, b), c);
    case Op::kMulSub:
      return sub(c, mul(a, b));
    case Op::kSqrt:
      return sqrt(a);
    case Op::kAbs:
      return abs(a);
    case Op::kMin:
      return ifEqual(a, a, min(a, b), a);
    case Op::kMax:
      return ifEqual(a, a, max(a, b), a);
    case Op::kSelect:
      return ifAtMost(0.0, a, b, c);
    case Op::kSin:
    case Op::kSinCos:
      return either(unary<std::sin>, [&] { return trig().sine; });
    case Op::kCos:
      return either(unary<std::cos>, [&] { return trig().cosine; });
    case Op::kTan:
      return either(unary<std::tan>, [&] { return trig().sine / trig().cosine; });
    case Op::kAsin:
      return either(unary<std::asin>, [&] { return atan2(a, complement(a), accuracy); });
    case Op::kAcos:
      return either(unary<std::acos>, [&] { return atan2(complement(a), a, accuracy); });
    case Op::kAtan:
      return either(unary<std::atan>, [&] { return atan(a, accuracy); });
    case Op::kAtan2:
      return either(binary<std::atan2>, [&] { return atan2(a, b, accuracy); });
    case Op::kExp:
      return either(unary<std::exp>, [&] { return exp(a, accuracy); });
    case Op::kLog:
      return either(unary<std::log>, [&] { return log(a, accuracy); });
    case Op::kTanh:
      return either(unary<std::tanh>, [&] { return tanh(a, accuracy); });
    case Op::kPow:
      return either(binary<std::pow>, [&] { return pow(a, b, accuracy); });
    case Op::kCall:
      break;
  }
  throw std::invalid_argument("A tape has an unknown operation.");
}

Value readMeasured(const Tape& tape, const Binder& bind, int call, Value x, Value y, Accuracy accuracy) {
  const Measured& source = tape.measured->at(call / kReadingCount);
  const auto reading = static_cast<Reading>(call % kReadingCount);
  return source.isMap() ? readMap(source, bind(source.frame()), reading, x, y, accuracy)
                        : callAbove(1.0, {source.function(reading), &source, 0}, x, y, 0.0);
}

}  // namespace

Values read(View view, int count) {
  Values values;
  values.reserve(count);
  for (int i = 0; i < count; ++i) {
    values.push_back(view[i]);
  }
  return values;
}

Value inlineInstruction(const Tape& tape, const Binder& bind, const Instruction& each, Value a, Value b, Value c) {
  return each.op == Op::kCall ? readMeasured(tape, bind, each.call, a, b, Accuracy::kFull)
                              : apply(each.op, a, b, c, Accuracy::kFull, [a] { return sinCos(a, Accuracy::kFull); });
}

Values inlineTape(const Tape& tape, const Binder& bind, const Values& arguments, Accuracy accuracy, int collected) {
  Values slots = tape.parameterCount() > 0 ? read(bind(tape.parameters->data()), tape.parameterCount()) : Values{};
  slots.insert(slots.end(), arguments.begin(), arguments.end());
  slots.resize(tape.slotCount);
  std::copy(tape.constants.begin(), tape.constants.end(), slots.begin() + tape.inputCount);
  LinearForms forms(slots);
  SinCosCache cache(tape, forms, accuracy);
  for (const Instruction& each : tape.code) {
    const Value a = slots[each.a];
    const auto trig = [&] { return cache.of(each.a, a); };
    slots[each.target] = each.op == Op::kCall ? readMeasured(tape, bind, each.call, a, slots[each.b], accuracy)
                                              : apply(each.op, a, slots[each.b], slots[each.c], accuracy, trig);
    if (each.op == Op::kSinCos) {
      slots[each.c] = apply(Op::kCos, a, a, a, accuracy, trig);
    }
    forms.follow(each, slots);
    if (each.op == Op::kAtan) {
      cache.noteArcTangent(each.target, a);
    }
  }
  Values outputs;
  outputs.reserve(tape.outputs.size());
  for (const int slot : tape.outputs) {
    outputs.push_back(static_cast<int>(outputs.size()) < collected ? forms.valueOf(forms[slot]) : slots[slot]);
  }
  return outputs;
}

}  // namespace foreguard::jit
