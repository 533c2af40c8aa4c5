#include "search/search.hpp"

#include <gtest/gtest.h>

#include <stdexcept>
#include <vector>

#include "quadratic_problem.hpp"
#include "search/branch_predictor.hpp"

namespace foreguard {
namespace {

/** Three nodes in a diagonal chain, so that no neighbour lies along an axis. */
class Chain : public testing::Test {
 protected:
  void SetUp() override {
    graph.reset(3, states.data(), {first.data(), neighbours.data()});
    for (int i = 0; i < 3; ++i) {
      graph.setFirstScore(i, 100);
    }
    continuation.reset();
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
    return graph.record(index, path, witness);
  }

  int startsUntilDry() {
    int count = 0;
    for (Start start; multiStart.next(start);) {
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
  NodeGraph graph{problem, options};
  Starts starts{problem, options.starts, baseline::kernels(), graph, summary};
  Continuation continuation{problem, options, graph};
  MultiStart multiStart{options, graph, starts, random};
};

TEST_F(Chain, GraphRefusesNeighboursOutsideThePatchOrOutOfOrder) {
  const std::vector<int> outside{-1, 1, 0, 3, 1};
  const std::vector<int> disordered{0, 4, 2, 5};
  EXPECT_THROW(graph.reset(3, states.data(), {first.data(), outside.data()}), std::invalid_argument);
  EXPECT_THROW(graph.reset(3, states.data(), {disordered.data(), neighbours.data()}), std::invalid_argument);
}

TEST_F(Chain, GraphCountsOnlyRealGainsAndPrefersAPathThatMeetsF) {
  Path missing = branch(50, {0, 0});
  missing.miss = 0.1;
  EXPECT_TRUE(record(0, missing));
  EXPECT_EQ(graph.status(0), Status::kUnreachable);
  EXPECT_TRUE(record(0, branch(1, {0, 0})));
  EXPECT_FALSE(record(0, missing));
  EXPECT_FALSE(record(0, branch(1 + options.tolerance / 2, {0, 0})));
  EXPECT_EQ(graph[0].witness.value, 1 + options.tolerance / 2);
  EXPECT_EQ(graph.status(0), Status::kWithinTolerance);
  EXPECT_EQ(graph.status(1), Status::kInvalid);
}

TEST_F(Chain, ContinuationTriesANeighbourOnlyWhereTheWholeGradientLeavesAShortfall) {
  record(0, branch(0, {1, -1}));
  record(1, branch(-1, {1, -1}));
  record(2, branch(-2.5, {1, -1}));
  for (int i = 0; i < 3; ++i) {
    continuation.announce(i);
  }

  Job job;
  ASSERT_TRUE(continuation.next(job));
  EXPECT_EQ(job.node, 2);
  EXPECT_EQ(job.start, &graph[1].path);
  continuation.release(job);
  EXPECT_FALSE(continuation.next(job));
}

TEST_F(Chain, ContinuationTriesWhatAKinkWouldExplainOnlyOnCredit) {
  options.continuation.firstDoubts = 0;
  continuation.reset();
  record(0, branch(0, {1, 0}));
  record(1, branch(-0.25, {-1, 0}));
  record(2, branch(-1.25, {-1, 0}));
  continuation.announce(0);

  Job job;
  EXPECT_FALSE(continuation.next(job));
  continuation.reward();
  ASSERT_TRUE(continuation.next(job));
  EXPECT_EQ(job.node, 1);
  EXPECT_EQ(job.start, &graph[0].path);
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

TEST_F(Chain, PredictorWalksALoserToWhereItWouldWin) {
  record(0, branch(0, {0, 0}));
  const BranchPredictor predictor{options.predictor, graph};
  EXPECT_EQ(predictor.target(0, branch(-0.5, {-1, 1})), 1);
  EXPECT_EQ(predictor.target(0, branch(-1.5, {-1, 1})), 2);
  EXPECT_EQ(predictor.target(0, branch(-9, {-1, 1})), -1);
  EXPECT_EQ(predictor.target(0, branch(-0.5, {1, -1})), -1);
}

TEST_F(Chain, MultiStartVisitsOnlyAStepThatTheGradientsDoNotExplain) {
  record(0, branch(0, {0, 1}));
  record(1, branch(2, {0, 1}));
  multiStart.reset(0, 0);
  EXPECT_FALSE(multiStart.visitCliffs());

  record(2, branch(9, {0, 1}));
  ASSERT_TRUE(multiStart.visitCliffs());
  Start start;
  ASSERT_TRUE(multiStart.next(start));
  EXPECT_EQ(start.node, 1);
  EXPECT_EQ(1 + startsUntilDry(), options.multiStart.cliffStarts);
  EXPECT_FALSE(multiStart.visitCliffs());
}

TEST_F(Chain, MultiStartHasPatienceTimesTheEffortAfterEachFindButNoMoreThanItsReserve) {
  record(1, branch(0, {0, 0}));
  options.effort = 2;
  options.multiStart.leastRisk = -100;
  options.multiStart.greatRisk = kInfinity;
  multiStart.reset(5, 3);
  EXPECT_EQ(startsUntilDry(), 10);
  multiStart.reward(1, 1);
  EXPECT_EQ(startsUntilDry(), 6);
}

TEST_F(Chain, RiskIsHigherInADentAndWithRivalsAndLowerAfterTries) {
  record(0, branch(0, {0, 1}));
  record(1, branch(2, {0, 1}));
  record(2, branch(4, {0, 1}));
  const double smooth = riskAt(options.risk, graph, 1, {});
  EXPECT_GT(riskAt(options.risk, graph, 0, {}), smooth) << "on the rim";
  EXPECT_GT(riskAt(options.risk, graph, 1, {0, 1}), smooth);
  EXPECT_LT(riskAt(options.risk, graph, 1, {1, 0}), smooth);
  record(2, branch(5, {0, 1}));
  EXPECT_GT(riskAt(options.risk, graph, 1, {}), smooth + 2);
}

TEST_F(Chain, MultiStartTriesAFindTwoLinksAway) {
  record(0, branch(7, {0, 0}));
  multiStart.reset(0, 0);
  multiStart.reward(0, 1);
  Start start;
  ASSERT_TRUE(multiStart.next(start));
  EXPECT_EQ(start.node, 2);
  EXPECT_EQ(start.path.merit, 7);
  EXPECT_FALSE(multiStart.next(start));
}

TEST_F(Chain, MultiStartSpendsEarnedStartsOnlyWhileANodeIsAtRisk) {
  record(1, branch(0, {0, 0}));
  options.multiStart.ruggedCoarseness = 1;
  options.multiStart.leastRisk = riskAt(options.risk, graph, 1, {4, 0});
  multiStart.reset(1, 1000);
  multiStart.reward(1, 1);
  EXPECT_EQ(startsUntilDry(), 4);
}

TEST(CallOptions, ToleranceGrowsBeyondTheEdgeAndLessOnTheSafeSide) {
  CallOptions options;
  EXPECT_EQ(options.toleranceAt(-50), options.tolerance);
  options.edge = 1;
  options.grade = 0.3;
  EXPECT_EQ(options.toleranceAt(-3), options.tolerance);
  EXPECT_DOUBLE_EQ(options.lossAt(-3), options.tolerance + 0.6);
  options.loose = true;
  EXPECT_EQ(options.toleranceAt(-1), options.tolerance);
  EXPECT_EQ(options.toleranceAt(-kInfinity), options.tolerance);
  EXPECT_DOUBLE_EQ(options.toleranceAt(-2), options.tolerance + 0.3);
  EXPECT_DOUBLE_EQ(options.toleranceAt(-4), options.tolerance + 1.8);
  EXPECT_DOUBLE_EQ(options.toleranceAt(3), options.tolerance + 0.2);
}

TEST_F(Chain, ANodeIsAtStakeIfABetterBranchCouldLiftItToTheEdge) {
  options.edge = 0.5;
  record(2, branch(-3, {0, 0}));
  EXPECT_FALSE(graph.atStake(2));
  options.grade = 0.1;
  EXPECT_TRUE(graph.atStake(2));
  EXPECT_FALSE(graph.atStake(1)) << "it has neither a witness nor a safe neighbour";
  record(2, branch(2, {0, 0}));
  EXPECT_FALSE(graph.atStake(2));
  EXPECT_TRUE(graph.atStake(1));
  record(1, branch(-3, {0, 0}));
  graph.setFirstScore(1, -1);
  EXPECT_FALSE(graph.atStake(1)) << "no branch can lift it to the edge";
}

TEST_F(Chain, ARationGrowsWithEachFindAndSomeOfThatGoesOnlyToNodesAtStake) {
  options.edge = 0.5;
  options.grade = 0.1;
  options.multiStart.leastRisk = -100;
  const auto earned = [this] {
    multiStart.reset(3, 1000);
    EXPECT_EQ(startsUntilDry(), 3);
    multiStart.reward(1, 4);
    return startsUntilDry();
  };
  record(1, branch(3, {0, 0}));
  EXPECT_EQ(earned(), 16 * options.multiStart.spareShare);
  graph.reset(3, states.data(), {first.data(), neighbours.data()});
  graph.setFirstScore(1, 100);
  record(1, branch(0, {0, 0}));
  EXPECT_EQ(earned(), 16);
}

TEST_F(Chain, APlanIsReusedForAsFarAsItSettlesNodes) {
  const std::vector<double> plan(problem.planSize());
  graph.setFirstScore(0, starts.attempt(0, plan.data()).value);
  graph.setFirstScore(1, -100);
  options.reuse.leastLanes = 1;
  PlanReuse reuse(options.reuse, graph, starts, continuation);
  reuse.reset();
  reuse.offer(0);
  reuse.spread();
  EXPECT_TRUE(graph[1].settled());
  EXPECT_TRUE(graph[2].witnessed());
  EXPECT_FALSE(graph[2].settled());
  EXPECT_EQ(summary.simulations, 3);
}

TEST_F(Chain, AWitnessThatAGradeSettlesIsNotCalledOptimal) {
  options.edge = 1;
  options.grade = 0.3;
  options.loose = true;
  graph.setFirstScore(0, -11);
  graph.setFirstScore(1, -0.5);
  const std::vector<double> plan(problem.planSize());
  graph.recordWitness(0, -12, plan.data());
  graph.recordWitness(1, -0.51, plan.data());
  EXPECT_TRUE(graph[0].settled());
  EXPECT_EQ(graph.status(0), Status::kWithinTolerance);
  EXPECT_FALSE(graph[1].settled());
}

TEST_F(Chain, SearchFindsTheClosedFormAndAccountsForItsWork) {
  Search search(problem, baseline::kernels());
  search.configure(options);
  search.solvePatch(3, states.data(), {first.data(), neighbours.data()}, 1, StopState());

  for (int i = 0; i < 3; ++i) {
    EXPECT_NEAR(search.graph()[i].witness.value, states[2 * i] - 0.18, options.tolerance);
  }
  const Summary& work = search.summary();
  EXPECT_EQ(work.seeds.jobs, options.patch.seedNodes * (1 + options.patch.seedStarts));
  EXPECT_GE(work.continuation.finds, 1);
  EXPECT_EQ(work.multiStart.jobs, options.patch.starts);
  EXPECT_GE(work.multiStart.iterations, work.multiStart.jobs);
  EXPECT_GE(work.rounds * kLanes, work.seeds.iterations + work.continuation.iterations + work.multiStart.iterations);
  EXPECT_GE(work.ipoptSolves, options.patch.seedNodes);
  search.configure(options);
  EXPECT_EQ(search.summary().rounds, 0);
}

}  // namespace
}  // namespace foreguard
