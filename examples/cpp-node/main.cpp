// Drives the robot of examples/mobile/robot.yaml at a wall at full speed: once with a laser that works, and once with
// one that falls silent.
#include <algorithm>
#include <cmath>
#include <cstdio>

#include "guard_node.hpp"

namespace {

constexpr double kWallX = 5;
constexpr double kStart = 1.8e9;  // ROS stamps its messages with the Unix time.
constexpr double kTick = 0.01;
constexpr double kLag = 0.15;
constexpr double kMostAcceleration = 0.8;

std::shared_ptr<const LaserScan> scanFrom(const Odometry& robot) {
  LaserScan scan = {robot.stamp, -M_PI, M_PI / 180, 0.1, 4, {}};
  for (int ray = 0; ray < 360; ray++) {
    const double range = (kWallX - robot.x) / std::cos(robot.yaw + scan.angleMin + ray * scan.angleIncrement);
    scan.ranges.push_back(range > 0 && range < scan.rangeMax ? static_cast<float>(range) : INFINITY);
  }
  return std::make_shared<const LaserScan>(std::move(scan));
}

// Returns whether the robot kept clear, and came to rest.
bool drive(const char* title, double silentFrom) {
  Odometry robot{};
  Twist wheels{};
  guard_status last = GUARD_INVALID_INPUT;
  GuardNode node([&](const Twist& command, guard_status status) {
    wheels = command;
    last = status;
  });
  node.onCommand({1.2, 0});
  double least = INFINITY;
  for (int tick = 0; tick < 1000; tick++) {
    robot.stamp = kStart + tick * kTick;
    node.onOdometry(robot);
    if (tick % 10 == 0 && tick * kTick < silentFrom) {
      node.onScan(scanFrom(robot));
    }
    if (tick % 5 == 0) {
      node.onTimer(robot.stamp);
    }
    robot.x += kTick * robot.speed * std::cos(robot.yaw);
    robot.y += kTick * robot.speed * std::sin(robot.yaw);
    robot.yaw += kTick * robot.turn;
    robot.speed += kTick * std::clamp((wheels.speed - robot.speed) / kLag, -kMostAcceleration, kMostAcceleration);
    robot.turn += kTick * (wheels.turn - robot.turn) / kLag;
    const double nose = 0.3 * std::abs(std::cos(robot.yaw)) + 0.225 * std::abs(std::sin(robot.yaw));
    least = std::min(least, kWallX - robot.x - nose);
  }
  const bool rests = std::abs(robot.speed) < 0.05;
  std::printf("%s: %s, %s %.2f m from the wall\n", title, guard_status_name(last), rests ? "at rest" : "moving", least);
  return least > 0 && rests;
}

}  // namespace

int main() {
  const bool seeing = drive("with the laser", INFINITY);
  const bool blind = drive("without it", 1);
  return seeing && blind ? 0 : 1;
}
