#pragma once

#include <map>

#include "jit/value.hpp"
#include "problem/tape.hpp"

namespace foreguard::jit {

/** The factor of each term. Term 0 is the number 1. */
using Form = std::map<int, double>;

/** a + factor * b, less the terms that cancel but for rounding. */
Form sum(Form a, double factor, const Form& b);

/** Follows each slot of a tape as a short linear form, whose terms are the inputs and the results of other operations.
 */
class LinearForms {
 public:
  explicit LinearForms(const std::vector<Value>& slots);

  /** Call this after each instruction. */
  void follow(const Instruction& done, const std::vector<Value>& slots);

  const Form& operator[](int slot) const { return forms_[slot]; }
  Value valueOf(const Form& form) const;

 private:
  Form term(Value value);
  std::optional<Form> combine(const Instruction& done) const;

  std::vector<Form> forms_;
  std::vector<Value> terms_{1.0};
};

}  // namespace foreguard::jit
