#include "jit/allocation.hpp"

#include <algorithm>
#include <limits>
#include <unordered_map>

namespace foreguard::jit {
namespace {

constexpr int kNever = std::numeric_limits<int>::max();

class Allocator {
 public:
  Allocator(const Program& program, const std::vector<int>& order, int registers)
      : values_(program.nodes.size()), holders_(registers, kNone) {
    for (int time = static_cast<int>(order.size()) - 1; time >= 0; --time) {
      for (const int operand : program.nodes[order[time]].operands) {
        if (operand != kNone) {
          values_[operand].reads.push_back(time);
        }
      }
    }
    for (int i = 0; i < static_cast<int>(program.nodes.size()); ++i) {
      const Node& node = program.nodes[i];
      if (node.code == Code::kConstant) {
        values_[i].home = {Place::kConstant, static_cast<int>(result.constants.size())};
        result.constants.push_back(node.detail);
      } else if (node.code == Code::kLoad) {
        values_[i].home = {Place::kStream, node.index(), node.stream()};
        loads_[node.detail] = i;
      }
    }
    for (const int node : order) {
      add(node, program.nodes[node]);
    }
  }

  Allocation result;

 private:
  struct State {
    Place held;
    /** A copy in memory. */
    Place home;
    /** The times of the reads to come, the next one last. */
    std::vector<int> reads;
  };

  Place placeOf(int value) const {
    return values_[value].held.kind == Place::kRegister ? values_[value].held : values_[value].home;
  }

  int nextRead(int value) const {
    return value == kNone || values_[value].reads.empty() ? kNever : values_[value].reads.back();
  }

  int leastNeeded() const {
    const auto sooner = [this](int a, int b) { return nextRead(a) < nextRead(b); };
    return static_cast<int>(std::max_element(holders_.begin(), holders_.end(), sooner) - holders_.begin());
  }

  void move(const Place& from, const Place& to) { result.steps.push_back({Code::kStore, to, {from}, 0}); }

  void spill(int value) {
    if (freeScratch_.empty()) {
      freeScratch_.push_back(result.scratchCount++);
    }
    const Place scratch{Place::kScratch, freeScratch_.back()};
    freeScratch_.pop_back();
    move(placeOf(value), scratch);
    values_[value].home = scratch;
  }

  Place assign(int value, int chosen) {
    if (const int old = holders_[chosen]; old != kNone) {
      if (values_[old].home.kind == Place::kNowhere) {
        spill(old);
      }
      values_[old].held = {};
    }
    holders_[chosen] = value;
    return values_[value].held = {Place::kRegister, chosen};
  }

  /** Loads an operand if it will be read again before the value that it would displace. */
  void fetch(int value) {
    const State& state = values_[value];
    if (placeOf(value).kind > Place::kConstant && state.reads.size() > 1) {
      if (const int chosen = leastNeeded(); state.reads.end()[-2] < nextRead(holders_[chosen])) {
        move(state.home, assign(value, chosen));
      }
    }
  }

  /** Before a store overwrites a place, saves what was loaded from there. */
  void vacate(std::uint64_t place) {
    if (const auto load = loads_.find(place); load != loads_.end() && nextRead(load->second) != kNever) {
      if (State& state = values_[load->second]; state.held.kind == Place::kRegister) {
        state.home = {};
      } else {
        spill(load->second);
      }
    }
  }

  void add(int value, const Node& node) {
    const auto arity = std::find(node.operands.begin(), node.operands.end(), kNone) - node.operands.begin();
    std::for_each_n(node.operands.begin(), arity, [this](int operand) { fetch(operand); });
    if (node.code == Code::kStore) {
      vacate(node.detail);
    }
    Step step{node.code, {}, {}, node.detail};
    std::vector<int> released;
    for (int i = 0; i < arity; ++i) {
      State& state = values_[node.operands[i]];
      step.operands[i] = placeOf(node.operands[i]);
      state.reads.pop_back();
      if (state.reads.empty() && state.held.kind == Place::kRegister) {
        holders_[state.held.index] = kNone;
      }
      if (state.reads.empty() && state.home.kind == Place::kScratch) {
        released.push_back(state.home.index);
      }
    }
    if (node.code == Code::kStore) {
      step.target = {Place::kStream, node.index(), node.stream()};
      Place& home = values_[node.operands[0]].home;
      home = home.kind == Place::kNowhere ? step.target : home;
    } else {
      // An operand's register that has just come free spares a fused multiply-add a copy.
      const auto freed = std::find_if(step.operands.begin(), step.operands.end(), [this](const Place& place) {
        return place.kind == Place::kRegister && holders_[place.index] == kNone;
      });
      step.target = assign(value, freed == step.operands.end() ? leastNeeded() : freed->index);
    }
    result.steps.push_back(step);
    freeScratch_.insert(freeScratch_.end(), released.begin(), released.end());
  }

  std::vector<State> values_;
  std::vector<int> holders_;
  std::vector<int> freeScratch_;
  std::unordered_map<std::uint64_t, int> loads_;
};

}  // namespace

Allocation allocate(const Program& program, const std::vector<int>& order, int registers) {
  return Allocator(program, order, registers).result;
}

}  // namespace foreguard::jit
