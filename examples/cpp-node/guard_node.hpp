// The filter in the shape of a ROS node: a scan, odometry and a command come in, and a command goes out. The messages
// stand in for LaserScan, Odometry and Twist. Each callback may run on a thread of its own.
#pragma once

#include <cmath>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <utility>
#include <vector>

#include "guard.h"

struct LaserScan {
  double stamp, angleMin, angleIncrement, rangeMin, rangeMax;
  std::vector<float> ranges;
};

struct Odometry {
  double stamp, x, y, yaw, speed, turn;
};

struct Twist {
  double speed, turn;
};

class GuardNode {
 public:
  static constexpr double kPeriod = 0.05;

  using Publisher = std::function<void(const Twist&, guard_status)>;

  explicit GuardNode(Publisher publish) : publish_(std::move(publish)) {
    if (!guard_init(filter_.get(), kPeriod)) {
      throw std::runtime_error(guard_error(filter_.get()));
    }
  }

  // The callbacks only leave their messages. None touches the filter, so none waits for a step.
  void onScan(std::shared_ptr<const LaserScan> scan) {
    const std::lock_guard lock(mutex_);
    scan_ = std::move(scan);
  }

  void onOdometry(const Odometry& odometry) {
    const std::lock_guard lock(mutex_);
    track_.push_back(odometry);
    if (track_.size() > kTrackLength) {
      track_.pop_front();
    }
  }

  void onCommand(const Twist& command) {
    const std::lock_guard lock(mutex_);
    command_ = command;
  }

  // Call it once in each period, from one thread.
  void onTimer(double now) {
    std::unique_lock lock(mutex_);
    const std::shared_ptr<const LaserScan> scan = std::exchange(scan_, nullptr);
    const Odometry atScan = odometryAt(scan ? scan->stamp : now);
    const Odometry present = odometryAt(now);
    double input[GUARD_INPUTS] = {command_.speed, command_.turn};
    lock.unlock();

    // The laser sits at the robot's centre. A scan without a pose is refused, and the robot then stops.
    if (scan) {
      const guard_scan seen = {scan->stamp,
                               atScan.x,
                               atScan.y,
                               atScan.yaw,
                               scan->angleMin,
                               scan->angleIncrement,
                               scan->rangeMin,
                               scan->rangeMax,
                               kPointRadius,
                               scan->ranges.data(),
                               static_cast<int>(scan->ranges.size())};
      guard_set_scan(filter_.get(), GUARD_CLOUD_LASER, &seen);
    }
    const double state[GUARD_STATES] = {present.x, present.y, present.yaw, present.speed, present.turn};
    const guard_status status = guard_step(filter_.get(), now, state, input, input);
    publish_({input[GUARD_INPUT_SPEED], input[GUARD_INPUT_TURN]}, status);
  }

 private:
  static constexpr size_t kTrackLength = 100;
  static constexpr double kLongestGap = 0.03;
  static constexpr double kPointRadius = 0.02;

  // Moves the nearest odometry on to a time. With none near, all is NaN, under which the filter falls back.
  Odometry odometryAt(double time) const {
    Odometry found = {time, NAN, NAN, NAN, NAN, NAN};
    double least = kLongestGap;
    for (const Odometry& known : track_) {
      const double gap = time - known.stamp;
      if (std::abs(gap) <= least) {
        least = std::abs(gap);
        found = known;
        found.x += gap * known.speed * std::cos(known.yaw);
        found.y += gap * known.speed * std::sin(known.yaw);
        found.yaw += gap * known.turn;
      }
    }
    return found;
  }

  const Publisher publish_;
  const std::unique_ptr<guard_filter> filter_ = std::make_unique<guard_filter>();
  std::mutex mutex_;
  std::shared_ptr<const LaserScan> scan_;
  std::deque<Odometry> track_;
  Twist command_{};
};
