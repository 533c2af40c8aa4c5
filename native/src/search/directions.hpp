#pragma once

#include <algorithm>
#include <deque>
#include <vector>

namespace foreguard {

/** A node, and its link to the neighbour whose solution it might start from. */
struct Offer {
  int node = 0;
  int link = 0;
};

/**
 * Offers that wait by direction, which is the place of a link among those of its node.
 *
 * A warm start may take one iteration along one direction and ten along another. So this learns
 * what each direction costs, and hands out the cheapest first.
 */
class Directions {
 public:
  void clear() { directions_.clear(); }

  void push(int direction, Offer offer) {
    directions_.resize(std::max<std::size_t>(directions_.size(), direction + 1));
    directions_[direction].offers.push_back(offer);
  }

  bool pop(Offer& offer) {
    Direction* best = nullptr;
    for (Direction& direction : directions_) {
      if (!direction.offers.empty() && (best == nullptr || direction.cost < best->cost)) {
        best = &direction;
      }
    }
    if (best == nullptr) {
      return false;
    }
    offer = best->offers.front();
    best->offers.pop_front();
    return true;
  }

  /** Keeps a moving mean, which starts at 0 so that every direction is tried. */
  void learn(int direction, int iterations) {
    Direction& learnt = directions_[direction];
    learnt.cost += (std::min(iterations, kOutlier) - learnt.cost) / std::min(++learnt.jobs + 1, kMemory);
  }

 private:
  static constexpr int kOutlier = 12;
  static constexpr int kMemory = 32;

  struct Direction {
    std::deque<Offer> offers;
    double cost = 0;
    int jobs = 0;
  };

  std::vector<Direction> directions_;
};

}  // namespace foreguard
