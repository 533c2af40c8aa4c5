#include "jit/elementary.hpp"

#include <cmath>
#include <limits>

namespace foreguard::jit {
namespace {

constexpr double kPi = 3.14159265358979323846;
constexpr double kEndless = std::numeric_limits<double>::infinity();
/** Adding this rounds to a whole number, which then stands in the low bits. */
constexpr double kRounder = 0x1.8p52;
/** ln 2, with a head short enough for exact multiples. */
constexpr double kLn2Head = 0x1.62e42feep-1;
constexpr double kLn2Tail = 0x1.a39ef35793c76p-33;
constexpr double kLargestAngle = 1e6;

using Terms = std::vector<double>;

/** sign^i / (first + stride i)! */
Terms inverseFactorials(int count, int first, int stride, double sign) {
  Terms terms;
  double factorial = 1;
  double power = 1;
  for (int i = 0, n = 1; i < count; ++i, power *= sign) {
    for (; n <= first + stride * i; ++n) {
      factorial *= n;
    }
    terms.push_back(power / factorial);
  }
  return terms;
}

/** sign^i / (3 + 2 i) */
Terms inverseOdds(int count, double sign) {
  Terms terms;
  double power = 1;
  for (int i = 0; i < count; ++i, power *= sign) {
    terms.push_back(power / (3 + 2 * i));
  }
  return terms;
}

/** Horner's rule on pairs of terms, which halves the chain of dependent operations. */
Value polynomial(Terms terms, Value x) {
  terms.resize((terms.size() + 1) / 2 * 2);
  Value sum = 0.0;
  for (std::size_t i = terms.size(); i > 0; i -= 2) {
    const Value pair = terms[i - 2] + terms[i - 1] * x;
    sum = sum * (x * x) + pair;
  }
  return sum;
}

Value powerOfTwo(Value whole) { return (whole + (kRounder + 1023)) << 52; }

/** e^x = 2^twos (1 + the result). */
Value reducedExp(Value x, Value& twos, Accuracy accuracy) {
  twos = (x * (1 / (kLn2Head + kLn2Tail)) + kRounder) - kRounder;
  const Value r = (x - twos * kLn2Head) - twos * kLn2Tail;
  return r + r * r * polynomial(inverseFactorials(accuracy == Accuracy::kFull ? 12 : 6, 2, 1, 1), r);
}

/** atan(rise / run) for 0 <= rise <= run, by way of the nearest of the angles 0, pi / 8 and pi / 4. */
Value flatAngle(Value rise, Value run, Accuracy accuracy) {
  constexpr double kTanEighthPi = 0.41421356237309503;
  const auto pick = [&](double middle, double far) {
    return ifLess(rise, run * 0.2, 0.0, ifLess(run * 0.67, rise, far, middle));
  };
  const Value centre = pick(kTanEighthPi, 1);
  const Value r = (rise - centre * run) / (run + rise * centre);
  const Value series = polynomial(inverseOdds(accuracy == Accuracy::kFull ? 11 : 4, -1), r * r);
  return pick(kPi / 8, kPi / 4) + (r - r * (r * r) * series);
}

}  // namespace

SinCos sinCos(Value x, Accuracy accuracy) {
  const bool full = accuracy == Accuracy::kFull;
  const Value shifted = x * (2 / kPi) + kRounder;
  const Value turns = shifted - kRounder;
  const Value r = full ? ((x - turns * 0x1.921fb544p0) - turns * 0x1.0b4611a6p-34) - turns * 0x1.3198a2e037073p-69
                       : x - turns * (kPi / 2);
  const Value square = r * r;
  const Value s = r - r * square * polynomial(inverseFactorials(full ? 7 : 4, 3, 2, -1), square);
  const Value c = 1.0 - square * polynomial(inverseFactorials(full ? 8 : 4, 2, 2, -1), square);
  const Value odd = shifted << 63;
  const Value opposite = signOf(shifted << 62);
  SinCos trig{ifSign(odd, c, s) ^ opposite, ifSign(odd, s, c) ^ (opposite ^ odd)};
  if (full) {
    constexpr Call kSine{[](const void*, double a, double) { return std::sin(a); }, nullptr, kLargestAngle};
    constexpr Call kCosine{[](const void*, double a, double) { return std::cos(a); }, nullptr, kLargestAngle};
    trig = {callAbove(abs(x), kSine, x, x, trig.sine), callAbove(abs(x), kCosine, x, x, trig.cosine)};
  }
  return trig;
}

Value exp(Value x, Accuracy accuracy) {
  Value twos;
  const Value rest = reducedExp(min(720.0, max(-760.0, x)), twos, accuracy);
  const Value half = (twos * 0.5 + kRounder) - kRounder;
  return (1.0 + rest) * powerOfTwo(half) * powerOfTwo(twos - half);
}

Value tanh(Value x, Accuracy accuracy) {
  Value twos;
  const Value rest = reducedExp(min(50.0, abs(x) + abs(x)), twos, accuracy);
  const Value scale = powerOfTwo(twos);
  const Value grown = scale * rest + (scale - 1.0);
  return grown / (grown + 2.0) | signOf(x);
}

Value log(Value x, Accuracy accuracy) {
  constexpr double kTiny = 0x1p-1000;
  constexpr double kRootOfTwo = 1.4142135623730951;
  const Value normal = ifLess(x, kTiny, x * 0x1p100, x);
  const Value fraction = (normal & Value::ofBits((std::uint64_t{1} << 52U) - 1)) | 1.0;
  const Value exponent = (normal >> 52 | 0x1p52) - (0x1p52 + 1023);
  const Value m = ifLess(kRootOfTwo, fraction, fraction * 0.5, fraction);
  const Value twos = ifLess(kRootOfTwo, fraction, exponent + 1.0, exponent) - ifLess(x, kTiny, 100.0, 0.0);
  const Value s = (m - 1.0) / (m + 1.0);
  const Value series =
      2.0 * (s + s * (s * s) * polynomial(inverseOdds(accuracy == Accuracy::kFull ? 10 : 4, 1), s * s));
  const Value finite = twos * kLn2Head + (series + twos * kLn2Tail);
  return ifLess(0.0, x, ifLess(x, kEndless, finite, x), ifEqual(x, 0.0, -kEndless, std::nan("")));
}

Value atan2(Value y, Value x, Accuracy accuracy) {
  const Value rise = abs(y);
  const Value run = abs(x);
  const Value quotient = ifLess(run, rise, run, rise) / ifLess(run, rise, rise, run);
  Value angle = flatAngle(ifEqual(rise, run, ifEqual(run, 0.0, 0.0, 1.0), quotient), 1.0, accuracy);
  angle = ifLess(run, rise, kPi / 2 - angle, angle);
  return ifSign(x, kPi - angle, angle) | signOf(y);
}

Value atan(Value x, Accuracy accuracy) {
  const Value size = min(1e100, abs(x));
  const Value angle = flatAngle(min(1.0, size), max(1.0, size), accuracy);
  return ifLess(1.0, size, kPi / 2 - angle, angle) | signOf(x);
}

Value pow(Value base, Value exponent, Accuracy accuracy) {
  constexpr Call kPower{[](const void*, double a, double b) { return std::pow(a, b); }, nullptr, 0};
  const Value power = Value::of(Code::kMul, {exponent, log(base, accuracy)});
  return callAbove(ifLess(abs(power), 40.0, 0.0, 1.0), kPower, base, exponent, exp(power, accuracy));
}

}  // namespace foreguard::jit
