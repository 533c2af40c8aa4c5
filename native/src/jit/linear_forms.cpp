#include "jit/linear_forms.hpp"

#include <cmath>

namespace foreguard::jit {
namespace {

constexpr std::size_t kMostTerms = 12;
/** Factors count as equal if they differ by no more than the rounding of their sums explains. */
constexpr double kRounding = 2e-15;

bool isConstant(const Form& form) { return form.size() == form.count(0); }

}  // namespace

Form sum(Form a, double factor, const Form& b) {
  for (const auto [term, weight] : b) {
    const double size = std::abs(a[term]);
    if (a[term] += factor * weight; std::isfinite(size) && std::abs(a[term]) <= kRounding * size) {
      a.erase(term);
    }
  }
  return a;
}

LinearForms::LinearForms(const std::vector<Value>& slots) {
  for (const Value slot : slots) {
    forms_.push_back(term(slot));
  }
}

Form LinearForms::term(Value value) {
  if (const auto number = value.constant()) {
    return {{0, *number}};
  }
  terms_.push_back(value);
  return {{static_cast<int>(terms_.size()) - 1, 1}};
}

std::optional<Form> LinearForms::combine(const Instruction& done) const {
  const Form& a = forms_[done.a];
  const Form& b = forms_[done.b];
  if (done.op == Op::kAdd || done.op == Op::kSub) {
    return sum(a, done.op == Op::kAdd ? 1 : -1, b);
  }
  if (done.op == Op::kNeg) {
    return sum({}, -1, a);
  }
  const bool adds = done.op == Op::kMulAdd || done.op == Op::kMulSub;
  if ((done.op != Op::kMul && !adds) || (!isConstant(a) && !isConstant(b))) {
    return std::nullopt;
  }
  const Form& constant = isConstant(a) ? a : b;
  const double factor = constant.empty() ? 0 : constant.at(0);
  return sum(adds ? forms_[done.c] : Form{}, done.op == Op::kMulSub ? -factor : factor, isConstant(a) ? b : a);
}

void LinearForms::follow(const Instruction& done, const std::vector<Value>& slots) {
  const std::optional<Form> form = combine(done);
  forms_[done.target] = form && form->size() <= kMostTerms ? *form : term(slots[done.target]);
  if (done.op == Op::kSinCos) {
    forms_[done.c] = term(slots[done.c]);
  }
}

/** The small terms, which come last, are added first. */
Value LinearForms::valueOf(const Form& form) const {
  Value value = 0.0;
  for (auto each = form.rbegin(); each != form.rend(); ++each) {
    value += each->second * terms_[each->first];
  }
  return value;
}

}  // namespace foreguard::jit
