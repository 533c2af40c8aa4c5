#pragma once

#include <atomic>

namespace foreguard {

/** Unwinds a search that was asked to stop. */
struct Stopped {};

class StopState {
 public:
  void raise() { raised_.store(true, std::memory_order_relaxed); }
  bool raised() const { return raised_.load(std::memory_order_relaxed); }

  void throwIfRaised() const {
    if (raised()) {
      throw Stopped{};
    }
  }

 private:
  std::atomic<bool> raised_{false};
};

}  // namespace foreguard
