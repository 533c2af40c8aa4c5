#pragma once

#include <vector>

#include "problem/path.hpp"

namespace foreguard {

/**
 * The local optima near a moving state. The leader is solved at several states in each step, and its rivals at one.
 * Each path belongs to the state that it starts from, and its gradient carries its merit to others.
 */
class Branches {
 public:
  static constexpr int kMost = 4;

  struct Branch {
    int id = 0;
    Path path;
  };

  explicit Branches(const Transcription& problem) : problem_(problem) {}

  /** Merits within `tolerance` are equal, and a path may miss the terminal rows by `room`. */
  void reset(double tolerance, double room);
  double room() const { return room_; }
  void setRoom(double room) { room_ = room; }
  void shift(int state, double change);
  /** Renews the leader from its nearest result, ranks the branches for a state, and merges equal ones. */
  void rank(const double* state);

  /** These three swap the path away. */
  void addResult(Path& path);
  void renew(int id, Path& path);
  void admit(Path& path);

  int size() const { return size_; }
  const Branch& operator[](int rank) const { return branches_[rank]; }
  /** The leader's path or result that suits a state best. There must be a leader. */
  const Path& nearest(const double* state) const;

  bool reaches(const Path& path) const { return path.exists() && path.miss <= room_; }
  /** The least score that a path predicts for a state, or -inf if it misses F. */
  double value(const Path& path, const double* state) const;
  /** The same, less a doubt that grows with the distance. */
  double trusted(const Path& path, const double* state) const;
  double distance(const Path& path, const double* state) const;

 private:
  static constexpr int kResults = 8;

  int nearestResult(const double* state) const;
  bool better(const Path& one, const Path& other, const double* state, double by) const;
  /** How much two gradients differ beyond the tolerance, as a share of the first. */
  double slopeDifference(const Path& one, const Path& other) const;
  bool alike(const Path& one, const Path& other) const;
  void remove(int rank);

  const Transcription& problem_;
  std::vector<Branch> branches_{kMost};
  std::vector<Path> results_{kResults};
  int size_ = 0;
  int resultCount_ = 0;
  int nextId_ = 0;
  double tolerance_ = 0;
  double room_ = 0;
};

}  // namespace foreguard
