#include "jit/sincos_cache.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard::jit {
namespace {

/** Only the latest angles are compared, and rounding errors add up over no more rotations than this. */
constexpr std::size_t kMostKnown = 24;
constexpr int kMostRotations = 16;

bool agree(const Form::value_type& a, const Form::value_type& b) {
  return a.first == b.first && std::abs(a.second - b.second) <= kMostRotations * 4e-16 * std::abs(a.second);
}

SinCos rotate(const SinCos& a, const SinCos& b) {
  return {a.sine * b.cosine + a.cosine * b.sine, a.cosine * b.cosine - a.sine * b.sine};
}

SinCos ofTangent(Value tangent) {
  const Value bounded = min(1e100, max(-1e100, tangent));
  const Value cosine = 1.0 / sqrt(1.0 + bounded * bounded);
  return {bounded * cosine, cosine};
}

}  // namespace

SinCosCache::SinCosCache(const Tape& tape, const LinearForms& forms, Accuracy accuracy)
    : forms_(forms), accuracy_(accuracy) {
  const int firstResult = tape.inputCount + static_cast<int>(tape.constants.size());
  for (const Instruction& each : tape.code) {
    const bool byConstant = each.b >= tape.inputCount && each.b < firstResult;
    rotates_ &= each.op != Op::kPow && each.op != Op::kAtan2 && (each.op != Op::kDiv || byConstant);
  }
}

const SinCosCache::Known* SinCosCache::find(const Form& form) const {
  const auto same = [&](const Known& each) {
    return form.size() == each.form.size() && std::equal(form.begin(), form.end(), each.form.begin(), agree);
  };
  const auto found = std::find_if(known_.rbegin(), known_.rend(), same);
  return found == known_.rend() ? nullptr : &*found;
}

SinCos SinCosCache::of(int slot, Value angle) {
  if (!rotates_) {
    return sinCos(angle, accuracy_);
  }
  if (const Known* known = find(forms_[slot])) {
    return known->trig;
  }
  known_.push_back(derive(forms_[slot], angle));
  while (known_.size() > kMostKnown) {
    known_.erase(known_.begin());
  }
  return known_.back().trig;
}

SinCosCache::Known SinCosCache::derive(const Form& form, Value angle) {
  for (auto from = known_.rbegin(); from != known_.rend(); ++from) {
    const Known* turn = find(sum(form, -1, from->form));
    if (turn != nullptr && from->depth + turn->depth < kMostRotations) {
      return {form, rotate(from->trig, turn->trig), from->depth + turn->depth + 1};
    }
  }
  // An angle that has all the terms of a known one, and more, is likely the second of a run.
  for (auto from = known_.rbegin(); from != known_.rend(); ++from) {
    const Form turn = sum(form, -1, from->form);
    if (turn.size() == 1 && form.size() == from->form.size() + 1 && from->depth < kMostRotations) {
      const SinCos trig = sinCos(forms_.valueOf(turn), accuracy_);
      Known result{form, rotate(from->trig, trig), from->depth + 1};
      known_.push_back({turn, trig, 0});
      return result;
    }
  }
  for (const auto [term, factor] : form) {
    if (const auto tangent = tangents_.find(term); tangent != tangents_.end() && std::abs(factor) == 1) {
      const SinCos arc = ofTangent(factor * tangent->second);
      const Form rest = sum(form, -factor, {{term, 1}});
      return {form, rest.empty() ? arc : rotate(sinCos(forms_.valueOf(rest), accuracy_), arc), 1};
    }
  }
  return {form, sinCos(angle, accuracy_), 0};
}

}  // namespace foreguard::jit
