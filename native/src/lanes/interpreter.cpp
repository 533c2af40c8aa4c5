#include "lanes/interpreter.hpp"

#include <algorithm>
#include <cstring>
#include <unordered_map>

namespace foreguard::FOREGUARD_ISA {
namespace {

using jit::Code;
using jit::kNone;

/**
 * A result takes long to pass through memory, and a change of operation is hard to foresee. So each stretch of nodes is
 * sorted by depth, and then by operation. The loads come first, before any store.
 */
std::vector<jit::Node> sortedByDepth(const std::vector<jit::Node>& nodes) {
  constexpr int kStretch = 512;
  std::vector<std::tuple<int, int, Code, int>> order;
  std::vector<int> depths;
  for (const jit::Node& node : nodes) {
    const int index = static_cast<int>(depths.size());
    const int first = index - index % kStretch;
    int depth = 0;
    for (const int operand : node.operands) {
      depth = operand >= first ? std::max(depth, depths[operand] + 1) : depth;
    }
    depths.push_back(depth);
    order.emplace_back(node.code < Code::kStore ? kNone : first, depth, node.code, index);
  }
  std::sort(order.begin(), order.end());
  std::vector<jit::Node> sorted;
  std::vector<int> renumbered(nodes.size());
  for (const auto& [first, depth, code, index] : order) {
    renumbered[index] = static_cast<int>(sorted.size());
    for (int& operand : sorted.emplace_back(nodes[index]).operands) {
      operand = operand == kNone ? kNone : renumbered[operand];
    }
  }
  return sorted;
}

std::vector<int> lastReads(const std::vector<jit::Node>& nodes) {
  std::vector<int> last(nodes.size(), kNone);
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i) {
    for (const int operand : nodes[i].operands) {
      if (operand != kNone) {
        last[operand] = i;
      }
    }
  }
  return last;
}

/**
 * For each node, the load or store in whose place its value can lie, which spares a copy; or kNone. A store must not
 * overwrite what is still to be read.
 */
std::vector<int> homesInStreams(const std::vector<jit::Node>& nodes, const std::vector<int>& lastRead) {
  std::vector<int> homes(nodes.size(), kNone);
  std::unordered_map<std::uint64_t, int> loads;
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i) {
    if (nodes[i].code == Code::kLoad) {
      loads[nodes[i].detail] = homes[i] = i;
    } else if (nodes[i].code == Code::kStore) {
      homes[i] = i;
      const int value = nodes[i].operands[0];
      const auto load = loads.find(nodes[i].detail);
      const int needed = load == loads.end() ? kNone : lastRead[load->second];
      if (needed > i) {
        homes[load->second] = kNone;
      } else if (needed <= value && nodes[value].code > Code::kStore && homes[value] == kNone) {
        homes[value] = i;
      }
    }
  }
  return homes;
}

FOREGUARD_INLINE Part gathered(Part addresses, int offset) {
  std::array<const char*, kPartLanes> places{};
  std::memcpy(places.data(), &addresses, sizeof addresses);
  Part words{};
  for (int i = 0; i < kPartLanes; ++i) {
    std::memcpy(reinterpret_cast<double*>(&words) + i, places[i] + offset, sizeof(double));
  }
  return words;
}

}  // namespace

/** Any other result takes the slot that was freed last. Slot 0 stands for any operand that a node lacks. */
Interpreter::Interpreter(const jit::Program& program, bool fuses)
    : program_(program), fuses_(fuses), slots_(1, 0.0), streams_(program.strides.size() + 1) {
  const std::vector<jit::Node> nodes = sortedByDepth(program.nodes);
  const std::vector<int> lastRead = lastReads(nodes);
  const std::vector<int> homes = homesInStreams(nodes, lastRead);
  const int own = static_cast<int>(program.strides.size());
  const auto placeOf = [](const jit::Node& access) { return Place{access.stream(), access.index()}; };
  std::vector<Place> places;
  std::vector<int> free;
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i) {
    const jit::Node& node = nodes[i];
    Step step{std::max(node.code, Code::kStore),
              node.code >= Code::kShiftLeft ? static_cast<int>(node.detail) : 0,
              1,
              {},
              {}};
    for (const int& operand : node.operands) {
      const Place place = step.operands[&operand - node.operands.data()] =
          operand == kNone ? Place{own, 0} : places[operand];
      const bool ends =
          operand != kNone && lastRead[operand] == i && std::find(node.operands.data(), &operand, operand) == &operand;
      if (ends && place.stream == own && nodes[operand].code != Code::kConstant) {
        free.push_back(place.index);
      }
    }
    if (node.code == Code::kLoad) {
      step.operands[0] = placeOf(node);
    }
    if (homes[i] != kNone) {
      step.target = placeOf(nodes[homes[i]]);
    } else if (node.code == Code::kConstant || free.empty()) {
      step.target = {own, static_cast<int>(slots_.size())};
      slots_.push_back(map([&] { return partOf(Bits{} + node.detail); }));
    } else {
      step.target = {own, free.back()};
      free.pop_back();
    }
    places.push_back(step.target);
    const bool stays = step.target.stream == step.operands[0].stream && step.target.index == step.operands[0].index;
    if (node.code != Code::kConstant && !(step.code == Code::kStore && stays)) {
      steps_.push_back(step);
    }
  }
  for (std::size_t i = steps_.size(); i-- > 1;) {
    const bool alike = steps_[i - 1].code == steps_[i].code && steps_[i - 1].detail == steps_[i].detail;
    steps_[i - 1].alike = alike ? steps_[i].alike + 1 : 1;
  }
}

void Interpreter::run(void* const* streams) {
  std::copy_n(streams, streams_.size() - 1, streams_.begin());
  streams_.back() = slots_.data();
  for (const Step* step = steps_.data(); step < steps_.data() + steps_.size();) {
    step = runAlike(step);
  }
}

template <typename Function>
FOREGUARD_INLINE const Interpreter::Step* Interpreter::apply(const Step* step, Function function) const {
  void* const* const streams = streams_.data();
  const auto at = [streams](Place place) -> Lanes& { return static_cast<Lanes*>(streams[place.stream])[place.index]; };
  for (const Step* const end = step + step->alike; step < end; ++step) {
    const auto& [a, b, c, d] = step->operands;
    at(step->target) = map(function, at(a), at(b), at(c), at(d));
  }
  return step;
}

const Interpreter::Step* Interpreter::runAlike(const Step* step) const {
  const int detail = step->detail;
  switch (step->code) {
    case Code::kConstant:
    case Code::kLoad:
    case Code::kStore:
      break;
    case Code::kAdd:
      return apply(step, [](Part a, Part b, auto...) { return a + b; });
    case Code::kSub:
      return apply(step, [](Part a, Part b, auto...) { return a - b; });
    case Code::kMul:
      return apply(step, [](Part a, Part b, auto...) { return a * b; });
    case Code::kMulAdd:
      return fuses_ ? apply(step, [](Part a, Part b, Part c, auto...) { return fusedMulAdd(a, b, c); })
                    : apply(step, [](Part a, Part b, Part c, auto...) { return a * b + c; });
    case Code::kMulSub:
      return fuses_ ? apply(step, [](Part a, Part b, Part c, auto...) { return fusedMulAdd(-a, b, c); })
                    : apply(step, [](Part a, Part b, Part c, auto...) { return c - a * b; });
    case Code::kDiv:
      return apply(step, [](Part a, Part b, auto...) { return a / b; });
    case Code::kSqrt:
      return apply(step, [](Part a, auto...) { return root(a); });
    case Code::kMin:
      return apply(step, [](Part a, Part b, auto...) { return a < b ? a : b; });
    case Code::kMax:
      return apply(step, [](Part a, Part b, auto...) { return a > b ? a : b; });
    case Code::kAnd:
      return apply(step, [](Part a, Part b, auto...) { return partOf(bitsOf(a) & bitsOf(b)); });
    case Code::kOr:
      return apply(step, [](Part a, Part b, auto...) { return partOf(bitsOf(a) | bitsOf(b)); });
    case Code::kXor:
      return apply(step, [](Part a, Part b, auto...) { return partOf(bitsOf(a) ^ bitsOf(b)); });
    case Code::kShiftLeft:
      return apply(step, [detail](Part a, auto...) { return partOf(bitsOf(a) << detail); });
    case Code::kShiftRight:
      return apply(step, [detail](Part a, auto...) { return partOf(bitsOf(a) >> detail); });
    case Code::kIfLess:
      return apply(step, [](Part a, Part b, Part c, Part d) { return a < b ? c : d; });
    case Code::kIfAtMost:
      return apply(step, [](Part a, Part b, Part c, Part d) { return a <= b ? c : d; });
    case Code::kIfEqual:
      return apply(step, [](Part a, Part b, Part c, Part d) { return a == b ? c : d; });
    case Code::kIfSign:
      return apply(step, [](Part a, Part b, Part c, auto...) {
        return partOf((bitsOf(a) & kSignBit) | bitsOf(splat(1))) < 0.0 ? b : c;
      });
    case Code::kCall:
      return apply(step, [&call = program_.calls[detail]](Part a, Part b, Part c, Part d) {
        for (int i = 0; i < kPartLanes; ++i) {
          b[i] = a[i] > call.limit ? call.function(call.context, c[i], d[i]) : b[i];
        }
        return b;
      });
    case Code::kGather:
      return apply(step, [detail](Part a, auto...) { return gathered(a, detail); });
  }
  return apply(step, [](Part a, auto...) { return a; });
}

}  // namespace foreguard::FOREGUARD_ISA
