#pragma once

#include <functional>
#include <optional>

#include "jit/bound_tape.hpp"
#include "jit/executable.hpp"
#include "jit/inline_tape.hpp"
#include "lanes/interpreter.hpp"

namespace foreguard::FOREGUARD_ISA {

using jit::Value;
using jit::Values;
using jit::View;

/** The arrays that a routine works on. They must stay where they are for as long as it lives. */
class Streams {
 public:
  /** At stage k, the view starts at entry k * stride. Views of one array may overlap only with equal strides. */
  View operator()(const LaneArray& array, int stride = 0) { return bind(array.data(), stride); }
  View operator()(const Lanes& single) { return bind(&single, 0); }

 private:
  friend class Routine;
  View bind(const Lanes* start, int stride);

  std::vector<std::pair<Lanes*, int>> bound_;
};

/** Traces a tape on its parameters, which are loaded at each run, and these arguments. */
Values inlineTape(Streams& streams, const Tape& tape, const Values& arguments, jit::Accuracy accuracy,
                  int collected = 0);

/** Traces the ranges of a tape's outputs on a box of those arguments. */
jit::TapeBounds boundTape(Streams& streams, const Tape& tape, const std::vector<jit::Range>& box, jit::Sampled use);

inline Value nanUnlessFinite(Value number) { return Value::of(jit::Code::kSub, {number, number}); }

/** The work of one stage on all lanes. It is traced and compiled when it first runs. */
class Routine {
 public:
  enum Direction { kForward = 1, kBackward = -1 };

  explicit Routine(std::function<void(Streams&)> body, Direction direction = kForward)
      : body_(std::move(body)), direction_(direction) {}
  Routine(const Routine&) = delete;
  Routine& operator=(const Routine&) = delete;

  /** The lanes from `lanes` on may be skipped. `mostLanes` bounds that number, and is the same in every run. */
  void run(int firstStage = 0, int stages = 1, int lanes = kLanes, int mostLanes = kLanes);

 private:
  void compile(int mostLanes);
  void point(int stage);

  std::function<void(Streams&)> body_;
  Direction direction_;
  Streams streams_;
  std::vector<void*> addresses_;
  std::shared_ptr<const jit::Executable> executable_;
  std::optional<Interpreter> interpreter_;
  LaneArray scratch_;
};

}  // namespace foreguard::FOREGUARD_ISA
