#pragma once

#include <vector>

#include "search/board.hpp"
#include "search/starts.hpp"

namespace foreguard {

/**
 * Looks for branches that no node has yet, with starts at nodes that are already solved.
 *
 * Its budget follows the evidence. Where two branches are nearly equal a third is likely, so each
 * close rival and each find earns more starts. A smooth problem gets few, and a rugged one many.
 */
class Explorer {
 public:
  Explorer(const Transcription& problem, const Board& board, Starts& starts, Random& random)
      : problem_(problem), board_(board), starts_(starts), random_(random) {}

  /** Allows `budget` starts, and `reserve` more to be earned. */
  void reset(double budget, double reserve);

  /** Returns false if there is no start to try at present. */
  bool next(Start& start);

  /** Call with every finished job, before the board records it. `own` marks the explorer's jobs. */
  void observe(const Job& job, const Path& path, bool own);

  /** Call when one of the explorer's jobs has improved a node. */
  void reward();

  /** In a patch that has proved rugged, adds starts at each node that has had few. Returns false if it adds none. */
  bool sweep();

  /** Adds starts at the foot of each cliff that has had none yet. Returns false if there is none. */
  bool visitCliffs();

 private:
  struct Tally {
    int tried = 0;
    int rivals = 0;
    bool visited = false;
  };

  /** Many starts at one node. Half of them vary the path of the node `model`. */
  struct Visit {
    int node;
    int model;
    int startsLeft;
  };

  int pickNode();
  double urge(int index);
  int cliffAbove(int index) const;
  int nodeNear(int index);
  void addStart(int index);
  void addVisitStart();
  void earn(double starts);
  void weighRival(int index, const Path& path, bool own);
  void scout(const Job& job, const Path& loser);

  const Transcription& problem_;
  const Board& board_;
  Starts& starts_;
  Random& random_;
  std::vector<Start> waiting_;
  std::vector<int> unswept_;
  std::vector<Visit> visits_;
  std::vector<Tally> tallies_;
  double budget_ = 0;
  double reserve_ = 0;
  /** How many more starts may pass without a find. */
  double patience_ = 0;
  bool found_ = false;
  /** The explorer's own finished jobs, and how many of them ended at a rival. */
  int outcomes_ = 0;
  int ownRivals_ = 0;
};

}  // namespace foreguard
