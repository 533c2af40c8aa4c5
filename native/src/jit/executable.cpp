#include "jit/executable.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <deque>
#include <mutex>

namespace foreguard::jit {
namespace {

/** This many nodes make about 5 MB of code, which no cache near the processor holds. */
constexpr std::size_t kMostNodes = 1 << 18;

/** The routines of a few problems. */
constexpr std::size_t kMostKept = 96;

/** The memory is never writable and executable at once. Returns null if the system refuses it. */
void* mapCode(const std::vector<std::uint8_t>& bytes) {
  void* memory = mmap(nullptr, bytes.size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory != MAP_FAILED) {
    std::memcpy(memory, bytes.data(), bytes.size());
    if (mprotect(memory, bytes.size(), PROT_READ | PROT_EXEC) == 0) {
      return memory;
    }
  }
  static std::atomic<bool> told{false};
  if (!told.exchange(true)) {
    std::fprintf(stderr,
                 "foreguard: the system refuses executable memory (%s), so the solver interprets its code. The results "
                 "are the same, but take several times as long. To mend this, allow mprotect with PROT_EXEC.\n",
                 std::strerror(errno));
  }
  if (memory != MAP_FAILED) {
    munmap(memory, bytes.size());
  }
  return nullptr;
}

/** Holds the newest code, up to a fixed size, so that a solver that is opened again finds it ready. */
void keepAWhile(std::shared_ptr<const Executable> made) {
  static auto& newest = *new std::deque<std::shared_ptr<const Executable>>;
  static std::size_t nodes = 0;
  nodes += made->program.nodes.size();
  newest.push_back(std::move(made));
  while (nodes > kMostNodes || newest.size() > kMostKept) {
    nodes -= newest.front()->program.nodes.size();
    newest.pop_front();
  }
}

}  // namespace

Executable::Executable(Program source, Target wanted) : program(std::move(source)), target(wanted) {
  if (target != Target::kInterpreter && program.nodes.size() <= kMostNodes) {
    const Assembly assembly = assemble(program, target);
    entry = reinterpret_cast<Assembly::Entry>(mapCode(assembly.bytes));
    scratchCount = assembly.scratchCount;
    size_ = assembly.bytes.size();
  }
}

Executable::~Executable() {
  if (entry != nullptr) {
    munmap(reinterpret_cast<void*>(entry), size_);
  }
}

std::shared_ptr<const Executable> Executable::of(Program program, Target target) {
  target = interpretsAll ? Target::kInterpreter : target;
  // Never destroyed, since a daemon thread may still be solving when the process exits.
  static auto& inUse = *new std::vector<std::weak_ptr<const Executable>>;
  static std::mutex mutex;
  const std::lock_guard<std::mutex> lock(mutex);
  inUse.erase(std::remove_if(inUse.begin(), inUse.end(), [](const auto& each) { return each.expired(); }), inUse.end());
  for (const auto& each : inUse) {
    if (auto known = each.lock(); known && known->target == target && known->program == program) {
      return known;
    }
  }
  auto made = std::make_shared<const Executable>(std::move(program), target);
  inUse.push_back(made);
  keepAWhile(made);
  return made;
}

}  // namespace foreguard::jit
