#pragma once

#include "jit/elementary.hpp"
#include "jit/linear_forms.hpp"

namespace foreguard::jit {

/**
 * The sines and cosines of a tape.
 *
 * Where a heading turns at a rate that the input fixes, RK4 takes them at the angles a, a + d, a + 2 d and so on. Each
 * then follows from the one before by a rotation, at a tenth of the cost.
 *
 * A rotation's error is a few units in the last place of 1, not of the sine. A quotient such as sin(a) / a would
 * magnify that, so a tape that divides by a variable gets none.
 */
class SinCosCache {
 public:
  SinCosCache(const Tape& tape, const LinearForms& forms, Accuracy accuracy);

  /** Notes that a slot has just become atan(tangent). */
  void noteArcTangent(int slot, Value tangent) { tangents_.emplace(forms_[slot].begin()->first, tangent); }

  /** Of the angle in a slot. */
  SinCos of(int slot, Value angle);

 private:
  struct Known {
    Form form;
    SinCos trig;
    /** How many rotations led to it. */
    int depth;
  };

  const Known* find(const Form& form) const;
  Known derive(const Form& form, Value angle);

  const LinearForms& forms_;
  Accuracy accuracy_;
  bool rotates_ = true;
  /** For a term that is an arc tangent, its argument. */
  std::map<int, Value> tangents_;
  std::vector<Known> known_;
};

}  // namespace foreguard::jit
