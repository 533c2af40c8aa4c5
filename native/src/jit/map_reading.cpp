#include "jit/map_reading.hpp"

#include <array>
#include <cmath>

namespace foreguard::jit {
namespace {

using Four = std::array<Value, 4>;

/** From here up, a double's last bit counts 1, so that a whole number and its bits convert by a sum. */
constexpr double kWhole = 0x1p52;
constexpr int kWordBytes = 4;

// A value must round as Java's does, so its arithmetic is not fused.
Value add(Value a, Value b) { return Value::of(Code::kAdd, {a, b}); }
Value sub(Value a, Value b) { return Value::of(Code::kSub, {a, b}); }
Value mul(Value a, Value b) { return Value::of(Code::kMul, {a, b}); }

/** A point along one axis, in cells. Even a NaN gets a cell of the map, so no gather can stray. */
struct Axis {
  Axis(Value position, Value size) : edge(min(max(position, 0.0), size)), beyond(sub(position, edge)) {
    const Value nearest = sub(add(edge, kWhole), kWhole);
    cell = min(ifLess(edge, nearest, nearest - 1.0, nearest), size - 1.0);
    share = sub(edge, cell);
  }

  Value edge, beyond, cell, share;
};

/** The address of a cell's first word in a row, for an array that has `length` words a row. */
Value addressOf(Value array, Value length, const Axis& u, const Axis& v, int row) {
  return ((v.cell * length + u.cell) * kWordBytes + (array + kWhole) + length * (row * kWordBytes)) ^ kWhole;
}

/** The signed half of the low word, without its last bit. */
Value squareIn(Value words) {
  constexpr double kZero = kWhole / 2 + 0x1p30;
  return sub((words & Value::ofBits(0xFFFFFFFE)) ^ kZero, kZero);
}

Value blend(const Four& corners, Value s, Value t) {
  const auto& [a, b, c, d] = corners;
  const Value below = add(a, mul(s, sub(b, a)));
  return add(below, mul(t, sub(add(c, mul(s, sub(d, c))), below)));
}

/** The squared distance to the nearest cell of the other kind, if that is under 1. */
Value nearestBorder(Value kinds, Value s, Value t) {
  const std::array<Value, 3> across{mul(s, s), 0.0, mul(sub(1.0, s), sub(1.0, s))};
  const std::array<Value, 3> up{mul(t, t), 0.0, mul(sub(1.0, t), sub(1.0, t))};
  Value near = 1.0;
  for (int n = 0; n < 9; ++n) {
    const Value square = n % 3 == 1 ? up[n / 3] : n / 3 == 1 ? across[n % 3] : add(across[n % 3], up[n / 3]);
    near = n == MapDistance::kFreeBit ? near : min(ifSign(kinds << (63 - n), 1.0, square), near);
  }
  return near;
}

/** Only points beyond the map need the call. */
Value distance(const Measured& map, View frame, const Axis& u, const Axis& v, Value x, Value y) {
  const Value length = frame[MapDistance::kWidth] + 1.0;
  const Value below = gather(addressOf(frame[MapDistance::kWords], length, u, v, 0), 0);
  const Value above = gather(addressOf(frame[MapDistance::kWords], length, u, v, 1), 0);
  const Four squares{squareIn(below), squareIn(below >> 32), squareIn(above), squareIn(above >> 32)};
  const Value s = u.share;
  const Value t = v.share;
  const Value g = sub(blend(squares, s, t), add(mul(s, sub(1.0, s)), mul(t, sub(1.0, t))));
  const Value kinds = gather(addressOf(frame[MapDistance::kKinds], length, u, v, 0), 0);
  const Value free = kinds << (63 - MapDistance::kFreeBit);
  const Value near = nearestBorder(kinds, s, t);
  const Value root = sqrt(ifSign(free, max(g, near), near));
  const Four depths{sqrt(abs(squares[0])), sqrt(abs(squares[1])), sqrt(abs(squares[2])), sqrt(abs(squares[3]))};
  const Value f = ifSign(free, root, -max(add(blend(depths, s, t), mul(root, std::sqrt(0.5))), root));
  return callAbove(ifEqual(abs(u.beyond) + abs(v.beyond), 0.0, 0.0, 1.0), {map.function(Reading::kValue), &map, 0}, x,
                   y, mul(sub(f, MapDistance::kSlack), frame[MapDistance::kResolution]));
}

/** A piece of a cubic B-spline, at a share of its length. */
struct Cubic {
  Cubic(const Four& c, Value s) {
    const Value early = (c[0] - c[1]) + (c[2] - c[1]);
    const Value change = (c[1] - c[2]) + (c[3] - c[2]) - early;
    const Value first = (c[2] - c[0]) * 0.5;
    bend = early + s * change;
    slope = first + (s * 0.5) * (early + bend);
    level = (c[1] + early * (1.0 / 6)) + s * (first + (s * 0.5) * (early + (s * (1.0 / 3)) * change));
  }

  Value level, slope, bend;
};

/** The first and second derivatives by the map's own axes. */
struct Spline {
  Spline(View frame, const Axis& across, const Axis& up) {
    Four levels, slopes, bends;
    for (int row = 0; row < 4; ++row) {
      const Value address =
          addressOf(frame[MapDistance::kCoefficients], frame[MapDistance::kWidth] + 3.0, across, up, row);
      const Value left = gather(address, 0);
      const Value right = gather(address, 2 * kWordBytes);
      const auto low = [](Value words) { return (words & Value::ofBits(0xFFFFFFFF)) | kWhole; };
      const auto high = [](Value words) { return words >> 32 | kWhole; };
      const Cubic piece({low(left) - kWhole, high(left) - kWhole, low(right) - kWhole, high(right) - kWhole},
                        across.share);
      levels[row] = piece.level;
      slopes[row] = piece.slope;
      bends[row] = piece.bend;
    }
    const auto within = [](const Axis& axis, Value inside, Value outside) {
      return ifEqual(axis.beyond, 0.0, inside, outside);
    };
    const auto back = [](const Axis& axis) { return signOf(axis.beyond) ^ -MapDistance::kPartsOfCell; };
    u = within(across, Cubic(slopes, up.share).level, back(across));
    v = within(up, Cubic(levels, up.share).slope, back(up));
    uu = within(across, Cubic(bends, up.share).level, 0.0);
    uv = within(across, within(up, Cubic(slopes, up.share).slope, 0.0), 0.0);
    vv = within(up, Cubic(levels, up.share).bend, 0.0);
  }

  /**
   * Keeps the ridges between obstacles. What bends the other way is mostly the steps of their cells, and with it the
   * corrector takes half as many rounds again.
   */
  void dropConvexPart() {
    const Value mean = (uu + vv) * 0.5;
    const Value half = (uu - vv) * 0.5;
    const Value radius = sqrt(half * half + uv * uv + 1.0);
    const Value lower = min(mean - radius, 0.0);
    const Value upper = min(mean + radius, 0.0);
    const Value share = (upper - lower) * 0.5 / radius;
    uu = (upper + lower) * 0.5 + share * half;
    vv = (upper + lower) * 0.5 - share * half;
    uv = share * uv;
  }

  Value u, v, uu, uv, vv;
};

}  // namespace

Value readMap(const Measured& map, View frame, Reading reading, Value x, Value y, Accuracy accuracy) {
  const Value c = frame[MapDistance::kCos];
  const Value s = frame[MapDistance::kSin];
  const Value east = sub(x, frame[MapDistance::kX]);
  const Value north = sub(y, frame[MapDistance::kY]);
  const Axis across(add(mul(c, east), mul(s, north)), frame[MapDistance::kWidth]);
  const Axis up(sub(mul(c, north), mul(s, east)), frame[MapDistance::kHeight]);
  if (reading == Reading::kValue) {
    return distance(map, frame, across, up, x, y);
  }
  Spline d(frame, across, up);
  if (accuracy == Accuracy::kRough) {
    d.dropConvexPart();
  }
  const Value twice = c * s * 2.0;
  const std::array<Value, kReadingCount> turned{0.0,
                                                c * d.u - s * d.v,
                                                s * d.u + c * d.v,
                                                c * c * d.uu - twice * d.uv + s * s * d.vv,
                                                c * s * (d.uu - d.vv) + (c * c - s * s) * d.uv,
                                                s * s * d.uu + twice * d.uv + c * c * d.vv};
  return turned.at(static_cast<int>(reading)) * (frame[MapDistance::kResolution] * (1 / MapDistance::kPartsOfCell));
}

}  // namespace foreguard::jit
