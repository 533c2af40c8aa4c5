#pragma once

#include "jit/value.hpp"

/**
 * Interval arithmetic that also bounds what samples can miss.
 *
 * An operation is resolved on a box if its argument moves by less than the scale on which the operation bends, and
 * passes no kink. A formula of resolved operations has no feature that is narrow beside the box, so a few samples show
 * its shape. Any other operation may hide something, which is at most its range or the depth of its kink. Rounding is
 * not directed.
 */
namespace foreguard::jit {

struct Range {
  Value low;
  Value high;
  /** How far the function may be, anywhere on the box, from one that is resolved. */
  Value hidden = 0.0;
  /** It is one number, as is known while tracing. */
  bool point = false;

  static Range of(Value number) { return {number, number, 0.0, true}; }

  Value width() const { return high - low; }
  Value largest() const { return point ? abs(low) : max(-low, high); }
  Value smallest() const { return point ? abs(low) : max(max(low, -high), 0.0); }
};

Range operator+(const Range& a, const Range& b);
Range operator-(const Range& a);
Range operator*(const Range& a, const Range& b);
Range square(const Range& a);
Range abs(const Range& a);
Range min(const Range& a, const Range& b);
/** a >= 0 ? b : c. */
Range select(const Range& a, const Range& b, const Range& c);

/** These leave out the arguments at which they are not defined. */
Range reciprocal(const Range& a);
Range sqrt(const Range& a);
Range log(const Range& a);
Range asin(const Range& a);

Range exp(const Range& a);
Range tanh(const Range& a);
Range atan(const Range& a);
Range atan2(const Range& y, const Range& x);
Range sin(const Range& a);
Range cos(const Range& a);

}  // namespace foreguard::jit
