#include "jit/schedule.hpp"

#include <algorithm>
#include <set>

namespace foreguard::jit {
namespace {

/** How far ahead of the oldest node another may be taken. */
constexpr int kWindow = 200;

bool isOperand(const Node& node) { return node.code == Code::kConstant || node.code == Code::kLoad; }

/** In the time that it takes to issue one node. */
int latency(Code code) {
  if (code == Code::kDiv || code == Code::kSqrt || code == Code::kGather) {
    return 32;
  }
  return code >= Code::kIfLess ? 10 : 6;
}

}  // namespace

std::vector<int> schedule(const Program& program, int registers) {
  const int count = static_cast<int>(program.nodes.size());
  std::vector<std::vector<int>> readers(count);
  std::vector<int> missing(count, 0);
  std::set<int> ready;
  for (int i = 0; i < count; ++i) {
    for (const int operand : program.nodes[i].operands) {
      if (operand != kNone && !isOperand(program.nodes[operand])) {
        readers[operand].push_back(i);
        ++missing[i];
      }
    }
    if (missing[i] == 0 && !isOperand(program.nodes[i])) {
      ready.insert(i);
    }
  }

  std::vector<int> order;
  std::vector<int> start(count, 0);
  std::vector<int> reads(count, 0);
  // The values that were computed out of turn and are still to be read.
  std::set<int> early;
  for (int clock = 0; !ready.empty(); ++clock) {
    const int oldest = *ready.begin();
    early.erase(early.begin(), early.lower_bound(oldest));
    const auto fits = [&](int node) {
      const auto& operands = program.nodes[node].operands;
      return static_cast<int>(early.size()) < registers || std::any_of(operands.begin(), operands.end(), [&](int v) {
               return v > oldest && reads[v] + 1 == static_cast<int>(readers[v].size());
             });
    };
    int best = oldest;
    for (auto it = ready.begin(); it != ready.end() && *it < oldest + kWindow && start[best] > clock; ++it) {
      best = start[*it] < start[best] && fits(*it) ? *it : best;
    }
    ready.erase(best);
    order.push_back(best);
    clock = std::max(clock, start[best]);
    for (const int operand : program.nodes[best].operands) {
      if (operand != kNone && ++reads[operand] == static_cast<int>(readers[operand].size())) {
        early.erase(operand);
      }
    }
    for (const int reader : readers[best]) {
      early.insert(best);
      start[reader] = std::max(start[reader], clock + latency(program.nodes[best].code));
      if (--missing[reader] == 0) {
        ready.insert(reader);
      }
    }
  }
  return order;
}

}  // namespace foreguard::jit
