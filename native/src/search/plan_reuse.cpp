#include "search/plan_reuse.hpp"

#include <array>

namespace foreguard {

void PlanReuse::reset() {
  waiting_.clear();
  marks_.assign(graph_.size(), Marks{});
  credit_ = options_.firstCredit;
}

bool PlanReuse::wants(int index) const {
  return !graph_[index].settled() && !graph_[index].path.exists() && !continuation_.busy(index);
}

void PlanReuse::offer(int index) {
  if (graph_[index].settled() && graph_[index].witnessed()) {
    credit_ += options_.creditAJob;
    offer(index, index);
  }
}

void PlanReuse::offer(int index, int source) {
  for (int link = graph_.firstLink(index); credit_ > 0 && link < graph_.firstLink(index + 1); ++link) {
    const int other = graph_.neighbour(link);
    if (other >= 0 && !marks_[other].waiting && marks_[other].attempts < options_.mostAttempts && wants(other)) {
      marks_[other].waiting = true;
      waiting_.push_back({other, source});
    }
  }
}

void PlanReuse::spread() {
  while (static_cast<int>(waiting_.size()) >= options_.leastLanes) {
    std::array<int, kLanes> nodes{};
    std::array<int, kLanes> sources{};
    std::array<const double*, kLanes> plans{};
    int count = 0;
    for (; count < kLanes && !waiting_.empty(); waiting_.pop_front()) {
      const auto [node, source] = waiting_.front();
      marks_[node].waiting = false;
      if (wants(node)) {
        ++marks_[node].attempts;
        nodes[count] = node;
        sources[count] = source;
        plans[count++] = graph_[source].witness.inputs.data();
      }
    }
    starts_.attempt(count, nodes.data(), plans.data());
    credit_ -= count > 0 ? kLanes : 0;
    for (int i = 0; i < count; ++i) {
      if (graph_[nodes[i]].settled()) {
        credit_ += options_.creditAWin;
        offer(nodes[i], sources[i]);
        continuation_.announce(nodes[i]);
      }
    }
  }
}

}  // namespace foreguard
