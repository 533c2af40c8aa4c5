#pragma once

#include <functional>
#include <optional>

#include "jit/program.hpp"

namespace foreguard::jit {

/** Runs `body`, and returns what it did with Values, less all that no store needs. */
Program trace(const std::function<void()>& body);

/**
 * A number in each lane, of the program that this thread is tracing.
 *
 * The operators drop sums with 0 and products with 0 or 1, so dense formulas become sparse code. As in a sparse matrix,
 * a constant 0 times anything is 0. A sum with a product is fused, and rounds once.
 */
class Value {
 public:
  Value(double constant = 0);

  /** The primitive as it stands. Only a repeat of an earlier node is left out. */
  static Value of(Code code, std::initializer_list<Value> operands, std::uint64_t detail = 0);
  static Value ofBits(std::uint64_t bits) { return of(Code::kConstant, {}, bits); }

  std::optional<double> constant() const;

 private:
  friend class Tracer;
  struct Number {};
  Value(Number /*tag*/, int node) : node_(node) {}

  int node_;
};

/** A stream, from one of its entries on. A load sees the stores before it. */
struct View {
  int stream;
  int first;

  Value operator[](int index) const;
  Value operator*() const { return (*this)[0]; }
  View operator+(int offset) const { return {stream, first + offset}; }
  void set(int index, Value value) const;
  void set(Value value) const { set(0, value); }
};

/** How many nodes the present trace has. */
int tracedSize();

/** call.function(x, y) in the lanes where size > call.limit, and `otherwise` in the rest. */
Value callAbove(Value size, const Call& call, Value x, Value y, Value otherwise);

Value operator+(Value a, Value b);
Value operator-(Value a, Value b);
Value operator*(Value a, Value b);
Value operator-(Value a);
Value abs(Value a);
/** Gives b where either is NaN. */
Value max(Value a, Value b);

inline Value min(Value a, Value b) { return Value::of(Code::kMin, {a, b}); }
inline Value operator/(Value a, Value b) { return Value::of(Code::kDiv, {a, b}); }
inline Value sqrt(Value a) { return Value::of(Code::kSqrt, {a}); }
inline void operator+=(Value& a, Value b) { a = a + b; }
inline void operator-=(Value& a, Value b) { a = a - b; }

inline Value operator&(Value a, Value b) { return Value::of(Code::kAnd, {a, b}); }
inline Value operator|(Value a, Value b) { return Value::of(Code::kOr, {a, b}); }
inline Value operator^(Value a, Value b) { return Value::of(Code::kXor, {a, b}); }
inline Value operator<<(Value a, int bits) { return Value::of(Code::kShiftLeft, {a}, bits); }
inline Value operator>>(Value a, int bits) { return Value::of(Code::kShiftRight, {a}, bits); }
inline Value gather(Value address, int offset) { return Value::of(Code::kGather, {address}, offset); }
inline Value signOf(Value a) { return a & -0.0; }

inline Value ifLess(Value a, Value b, Value yes, Value no) { return Value::of(Code::kIfLess, {a, b, yes, no}); }
inline Value ifAtMost(Value a, Value b, Value yes, Value no) { return Value::of(Code::kIfAtMost, {a, b, yes, no}); }
inline Value ifEqual(Value a, Value b, Value yes, Value no) { return Value::of(Code::kIfEqual, {a, b, yes, no}); }
inline Value ifSign(Value a, Value yes, Value no) { return Value::of(Code::kIfSign, {a, yes, no}); }
/** flag > 0 ? yes : no. */
inline Value choose(Value flag, Value yes, Value no) { return ifLess(0.0, flag, yes, no); }

}  // namespace foreguard::jit
