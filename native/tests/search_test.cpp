#include "search/search.hpp"

#include <gtest/gtest.h>

#include <stdexcept>
#include <vector>

#include "quadratic_problem.hpp"
#include "search/scout.hpp"

namespace foreguard {
namespace {

/** Three nodes in a diagonal chain, so that no neighbour lies along an axis. */
class Chain : public testing::Test {
 protected:
  void SetUp() override {
    board.reset(3, states.data(), {first.data(), neighbours.data()});
    for (int i = 0; i < 3; ++i) {
      board.setFirstScore(i, 100);
    }
    flood.reset();
  }

  Path branch(double merit, const std::vector<double>& gradient) const {
    Path path = starts.held(0).path;
    path.merit = path.bound = merit;
    path.gradient = gradient;
    path.converged = true;
    return path;
  }

  bool record(int index, Path path) {
    Witness witness{path.miss > 0 ? -kInfinity : path.merit, {0}};
    return board.record(index, path, witness);
  }

  int startsUntilDry() {
    int count = 0;
    for (Start start; explorer.next(start);) {
      ++count;
    }
    return count;
  }

  const Transcription problem = driftProblem();
  const std::vector<double> states{0, 0, 1, 2, 2, 4};
  const std::vector<int> first{0, 2, 4, 5};
  const std::vector<int> neighbours{-1, 1, 0, 2, 1};
  SearchOptions options;
  Summary summary;
  Random random{1};
  Board board{problem, options};
  Starts starts{problem, options.starts, baseline::kernels(), board, summary};
  Flood flood{problem, options, board};
  Explorer explorer{options, board, starts, random};
};

TEST_F(Chain, BoardRefusesNeighboursOutsideThePatchOrOutOfOrder) {
  const std::vector<int> outside{-1, 1, 0, 3, 1};
  const std::vector<int> disordered{0, 4, 2, 5};
  EXPECT_THROW(board.reset(3, states.data(), {first.data(), outside.data()}), std::invalid_argument);
  EXPECT_THROW(board.reset(3, states.data(), {disordered.data(), neighbours.data()}), std::invalid_argument);
}

TEST_F(Chain, BoardCountsOnlyRealGainsAndPrefersAPathThatMeetsF) {
  Path missing = branch(50, {0, 0});
  missing.miss = 0.1;
  EXPECT_TRUE(record(0, missing));
  EXPECT_EQ(board.status(0), Status::kUnreachable);
  EXPECT_TRUE(record(0, branch(1, {0, 0})));
  EXPECT_FALSE(record(0, missing));
  EXPECT_FALSE(record(0, branch(1 + options.tolerance / 2, {0, 0})));
  EXPECT_EQ(board[0].witness.value, 1 + options.tolerance / 2);
  EXPECT_EQ(board.status(0), Status::kWithinTolerance);
  EXPECT_EQ(board.status(1), Status::kInvalid);
}

TEST_F(Chain, FloodTriesANeighbourOnlyWhereTheWholeGradientLeavesAShortfall) {
  record(0, branch(0, {1, -1}));
  record(1, branch(-1, {1, -1}));
  record(2, branch(-2.5, {1, -1}));
  for (int i = 0; i < 3; ++i) {
    flood.announce(i);
  }

  Job job;
  ASSERT_TRUE(flood.next(job));
  EXPECT_EQ(job.node, 2);
  EXPECT_EQ(job.start, &board[1].path);
  flood.release(job);
  EXPECT_FALSE(flood.next(job));
}

TEST_F(Chain, FloodTriesWhatAKinkWouldExplainOnlyOnCredit) {
  options.flood.firstDoubts = 0;
  flood.reset();
  record(0, branch(0, {1, 0}));
  record(1, branch(-0.25, {-1, 0}));
  record(2, branch(-1.25, {-1, 0}));
  flood.announce(0);

  Job job;
  EXPECT_FALSE(flood.next(job));
  flood.reward();
  ASSERT_TRUE(flood.next(job));
  EXPECT_EQ(job.node, 1);
  EXPECT_EQ(job.start, &board[0].path);
}

TEST(Directions, HandOutTheUntriedAndThenTheCheapest) {
  Directions directions;
  for (int direction = 0; direction < 3; ++direction) {
    directions.push(direction, {direction, 0});
  }
  directions.learn(0, 9);
  directions.learn(1, 2);

  std::vector<int> order;
  for (Offer offer; directions.pop(offer);) {
    order.push_back(offer.node);
  }
  EXPECT_EQ(order, (std::vector<int>{2, 1, 0}));
}

TEST_F(Chain, ScoutWalksALoserToWhereItWouldWin) {
  record(0, branch(0, {0, 0}));
  EXPECT_EQ(scoutTarget(options.scout, board, 0, branch(-0.5, {-1, 1})), 1);
  EXPECT_EQ(scoutTarget(options.scout, board, 0, branch(-1.5, {-1, 1})), 2);
  EXPECT_EQ(scoutTarget(options.scout, board, 0, branch(-9, {-1, 1})), -1);
  EXPECT_EQ(scoutTarget(options.scout, board, 0, branch(-0.5, {1, -1})), -1);
}

TEST_F(Chain, ExplorerVisitsOnlyAStepThatTheGradientsDoNotExplain) {
  record(0, branch(0, {0, 1}));
  record(1, branch(2, {0, 1}));
  explorer.reset(0, 0);
  EXPECT_FALSE(explorer.visitCliffs());

  record(2, branch(9, {0, 1}));
  ASSERT_TRUE(explorer.visitCliffs());
  Start start;
  ASSERT_TRUE(explorer.next(start));
  EXPECT_EQ(start.node, 1);
  EXPECT_EQ(1 + startsUntilDry(), options.explorer.cliffStarts);
  EXPECT_FALSE(explorer.visitCliffs());
}

TEST_F(Chain, ExplorerHasPatienceTimesTheEffortAfterEachFindButNoMoreThanItsReserve) {
  record(1, branch(0, {0, 0}));
  options.effort = 2;
  options.explorer.leastRisk = -100;
  options.explorer.greatRisk = kInfinity;
  explorer.reset(5, 3);
  EXPECT_EQ(startsUntilDry(), 10);
  explorer.reward(1);
  EXPECT_EQ(startsUntilDry(), 6);
}

TEST_F(Chain, RiskIsHigherInADentAndWithRivalsAndLowerAfterTries) {
  record(0, branch(0, {0, 1}));
  record(1, branch(2, {0, 1}));
  record(2, branch(4, {0, 1}));
  const double smooth = riskAt(options.risk, board, 1, {});
  EXPECT_GT(riskAt(options.risk, board, 0, {}), smooth) << "on the rim";
  EXPECT_GT(riskAt(options.risk, board, 1, {0, 1}), smooth);
  EXPECT_LT(riskAt(options.risk, board, 1, {1, 0}), smooth);
  record(2, branch(5, {0, 1}));
  EXPECT_GT(riskAt(options.risk, board, 1, {}), smooth + 2);
}

TEST_F(Chain, ExplorerTriesAFindTwoLinksAway) {
  record(0, branch(7, {0, 0}));
  explorer.reset(0, 0);
  explorer.reward(0);
  Start start;
  ASSERT_TRUE(explorer.next(start));
  EXPECT_EQ(start.node, 2);
  EXPECT_EQ(start.path.merit, 7);
  EXPECT_FALSE(explorer.next(start));
}

TEST_F(Chain, ExplorerSpendsEarnedStartsOnlyWhileANodeIsAtRisk) {
  record(1, branch(0, {0, 0}));
  options.explorer.ruggedCoarseness = 1;
  options.explorer.leastRisk = riskAt(options.risk, board, 1, {4, 0});
  explorer.reset(1, 1000);
  explorer.reward(1);
  EXPECT_EQ(startsUntilDry(), 4);
}

TEST_F(Chain, SearchFindsTheClosedFormAndAccountsForItsWork) {
  Search search(problem, baseline::kernels());
  search.configure(options);
  search.solvePatch(3, states.data(), {first.data(), neighbours.data()}, 1, StopState());

  for (int i = 0; i < 3; ++i) {
    EXPECT_NEAR(search.board()[i].witness.value, states[2 * i] - 0.18, options.tolerance);
  }
  const Summary& work = search.summary();
  EXPECT_EQ(work.seeds.jobs, options.patch.seedNodes * (1 + options.patch.seedStarts));
  EXPECT_GE(work.flood.finds, 1);
  EXPECT_EQ(work.explorer.jobs, options.patch.starts);
  EXPECT_GE(work.explorer.iterations, work.explorer.jobs);
  EXPECT_GE(work.rounds * kLanes, work.seeds.iterations + work.flood.iterations + work.explorer.iterations);
  EXPECT_GE(work.ipoptSolves, options.patch.seedNodes);
  search.configure(options);
  EXPECT_EQ(search.summary().rounds, 0);
}

}  // namespace
}  // namespace foreguard
