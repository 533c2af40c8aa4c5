#pragma once

#include <atomic>
#include <memory>

#include "jit/assembler.hpp"

namespace foreguard::jit {

/** A program that is ready to run, on any number of threads. */
class Executable {
 public:
  /** Compiles a program, unless an equal one is in use already. */
  static std::shared_ptr<const Executable> of(Program program, Target target);

  /** While this is set, `of` compiles nothing. Tests hold the machine code to the interpreter that way. */
  static inline std::atomic<bool> interpretsAll{false};

  Executable(Program source, Target wanted);
  ~Executable();
  Executable(const Executable&) = delete;
  Executable& operator=(const Executable&) = delete;

  const Program program;
  const Target target;
  /** Null if the program must be interpreted: by its target, its size, or the system's refusal. */
  Assembly::Entry entry = nullptr;
  int scratchCount = 0;

 private:
  std::size_t size_ = 0;
};

}  // namespace foreguard::jit
