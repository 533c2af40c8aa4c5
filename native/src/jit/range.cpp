#include "jit/range.hpp"

#include "jit/elementary.hpp"

namespace foreguard::jit {
namespace {

constexpr Accuracy kFull = Accuracy::kFull;
constexpr double kPi = 3.141592653589793;

/** These keep every bound finite, so that no product of two is NaN. */
constexpr double kHuge = 1e100;
constexpr double kTiny = 1e-300;
constexpr double kLargestExponent = 700;

/** The result of a function whose slope is at most `slope`, and which bends little while `a` moves by `scale`. */
Range smooth(const Range& a, Value low, Value high, Value slope, Value scale) {
  const Value width = high - low;
  return {low, high, ifAtMost(a.width(), scale, min(slope * a.hidden, width), width)};
}

/** How far a range reaches beyond 0, on the side where that is less. */
Value overlap(const Range& a) { return max(min(-a.low, a.high), 0.0); }

/** A sine or a cosine, from its values and slopes at the ends. */
Range wave(const Range& a, Value from, Value to, Value slopeFrom, Value slopeTo) {
  const Value low = ifAtMost(slopeFrom, 0.0, ifLess(0.0, slopeTo, -1.0, min(from, to)), min(from, to));
  const Value high = ifAtMost(0.0, slopeFrom, ifLess(slopeTo, 0.0, 1.0, max(from, to)), max(from, to));
  return smooth(a, ifLess(a.width(), kPi, low, -1.0), ifLess(a.width(), kPi, high, 1.0), 1.0, 1.0);
}

}  // namespace

Range operator+(const Range& a, const Range& b) {
  return {a.low + b.low, a.high + b.high, a.hidden + b.hidden, a.point && b.point};
}

Range operator-(const Range& a) { return {-a.high, -a.low, a.hidden, a.point}; }

Range operator*(const Range& a, const Range& b) {
  const Value hidden = a.largest() * b.hidden + b.largest() * a.hidden;
  const Value p = a.low * b.low;
  const Value q = a.high * b.high;
  if (a.point || b.point) {
    return {min(p, q), max(p, q), hidden};
  }
  const Value r = a.low * b.high;
  const Value s = a.high * b.low;
  return {min(min(p, q), min(r, s)), max(max(p, q), max(r, s)), hidden};
}

Range square(const Range& a) {
  return {a.smallest() * a.smallest(), a.largest() * a.largest(), a.largest() * a.hidden * 2.0};
}

Range abs(const Range& a) { return {a.smallest(), a.largest(), a.hidden + overlap(a) * 2.0}; }

Range min(const Range& a, const Range& b) {
  const Range lead = a + -b;
  const Value either = max(a.hidden, b.hidden) + overlap(lead);
  const Value low = min(a.low, b.low);
  const Value high = min(a.high, b.high);
  return {low, high, ifAtMost(lead.high, 0.0, a.hidden, ifAtMost(0.0, lead.low, b.hidden, min(either, high - low)))};
}

Range select(const Range& a, const Range& b, const Range& c) {
  const auto pick = [&](Value yes, Value no, Value both) {
    return ifAtMost(0.0, a.low, yes, ifLess(a.high, 0.0, no, both));
  };
  const Value low = pick(b.low, c.low, min(b.low, c.low));
  const Value high = pick(b.high, c.high, max(b.high, c.high));
  return {low, high, pick(b.hidden, c.hidden, high - low)};
}

Range reciprocal(const Range& a) {
  const Value nearest = a.smallest();
  const Value low = choose(nearest, 1.0 / a.high, -kHuge);
  const Value high = choose(nearest, 1.0 / a.low, kHuge);
  return smooth(a, low, high, max(low * low, high * high), nearest * 0.5);
}

Range sqrt(const Range& a) {
  const Value low = sqrt(max(a.low, 0.0));
  return smooth(a, low, sqrt(max(a.high, 0.0)), 0.5 / low, a.low);
}

Range log(const Range& a) {
  const Value least = max(a.low, kTiny);
  return smooth(a, log(least, kFull), log(max(a.high, kTiny), kFull), 1.0 / least, a.low);
}

Range asin(const Range& a) {
  const auto at = [](Value x) { return atan2(x, sqrt(max((1.0 - x) * (1.0 + x), 0.0)), kFull); };
  const Value room = max(1.0 - a.largest(), 0.0);
  return smooth(a, at(a.low), at(a.high), 1.0 / sqrt(room), room * 0.5);
}

Range exp(const Range& a) {
  const auto at = [](Value x) { return exp(max(min(x, kLargestExponent), -kLargestExponent), kFull); };
  return smooth(a, at(a.low), at(a.high), at(a.high), 1.0);
}

Range tanh(const Range& a) {
  const Value low = tanh(a.low, kFull);
  const Value high = tanh(a.high, kFull);
  const Value nearest = Range{low, high}.smallest();
  return smooth(a, low, high, 1.0 - nearest * nearest, 0.5);
}

Range atan(const Range& a) {
  const Value nearest = a.smallest();
  return smooth(a, atan(a.low, kFull), atan(a.high, kFull), 1.0 / (1.0 + nearest * nearest), (1.0 + nearest) * 0.4);
}

Range atan2(const Range& y, const Range& x) {
  const Value p = atan2(y.low, x.low, kFull);
  const Value q = atan2(y.low, x.high, kFull);
  const Value r = atan2(y.high, x.low, kFull);
  const Value s = atan2(y.high, x.high, kFull);
  const Value crossesCut = ifLess(y.low, 0.0, ifAtMost(0.0, y.high, ifAtMost(x.low, 0.0, 1.0, 0.0), 0.0), 0.0);
  const Value radius = max(x.smallest(), y.smallest());
  return smooth(x + y, choose(crossesCut, -kPi, min(min(p, q), min(r, s))),
                choose(crossesCut, kPi, max(max(p, q), max(r, s))), 1.0 / radius,
                choose(crossesCut, -1.0, radius * 0.5));
}

Range sin(const Range& a) {
  const SinCos from = sinCos(a.low, kFull);
  const SinCos to = sinCos(a.high, kFull);
  return wave(a, from.sine, to.sine, from.cosine, to.cosine);
}

Range cos(const Range& a) {
  const SinCos from = sinCos(a.low, kFull);
  const SinCos to = sinCos(a.high, kFull);
  return wave(a, from.cosine, to.cosine, -from.sine, -to.sine);
}

}  // namespace foreguard::jit
