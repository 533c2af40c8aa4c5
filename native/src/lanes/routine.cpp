#include "lanes/routine.hpp"

#include <algorithm>

namespace foreguard::FOREGUARD_ISA {
namespace {

jit::Binder binderOf(Streams& streams) {
  static_assert(sizeof(Broadcast) == sizeof(Lanes) && alignof(Broadcast) % alignof(Lanes) == 0);
  return [&streams](const Broadcast* numbers) { return streams(*reinterpret_cast<const Lanes*>(numbers)); };
}

}  // namespace

View Streams::bind(const Lanes* start, int stride) {
  const std::pair stream{const_cast<Lanes*>(start), stride};
  const std::size_t number = std::find(bound_.begin(), bound_.end(), stream) - bound_.begin();
  if (number == bound_.size()) {
    bound_.push_back(stream);
  }
  return {static_cast<int>(number), 0};
}

Values inlineTape(Streams& streams, const Tape& tape, const Values& arguments, jit::Accuracy accuracy, int collected) {
  return jit::inlineTape(tape, binderOf(streams), arguments, accuracy, collected);
}

jit::TapeBounds boundTape(Streams& streams, const Tape& tape, const std::vector<jit::Range>& box, jit::Sampled use) {
  return jit::boundTape(tape, binderOf(streams), box, use);
}

void Routine::compile(int mostLanes) {
  jit::Program program = jit::trace([this] { body_(streams_); });
  for (const auto& [start, stride] : streams_.bound_) {
    program.strides.push_back(stride * direction_);
  }
  const bool isHalf = kTarget == jit::Target::kAvx512 && mostLanes <= kLanes / 2;
  auto executable = jit::Executable::of(std::move(program), isHalf ? jit::Target::kAvx512Half : kTarget);
  if (executable->entry == nullptr) {
    interpreter_.emplace(executable->program);
  }
  scratch_.assign(executable->scratchCount, 0.0);
  addresses_.resize(streams_.bound_.size());
  executable_ = std::move(executable);
}

void Routine::point(int stage) {
  void** address = addresses_.data();
  for (const auto& [start, stride] : streams_.bound_) {
    *address++ = start + stage * stride;
  }
}

void Routine::run(int firstStage, int stages, int lanes, int mostLanes) {
  if (!executable_) {
    compile(mostLanes);
  }
  for (int i = 0; interpreter_ && i < stages; ++i) {
    point(firstStage + i * direction_);
    interpreter_->run(addresses_.data());
  }
  if (!interpreter_) {
    point(firstStage);
    executable_->entry(addresses_.data(), scratch_.data(), stages, lanes);
  }
}

}  // namespace foreguard::FOREGUARD_ISA
