#pragma once

#include "foreguard/call.hpp"
#include "kernels/kernels.hpp"

// Numbers of starts are those at effort 1. These options choose where to look: a value is a witness's under any of
// them.
namespace foreguard {

struct PatchOptions {
  int seedNodes = 2;
  int seedPool = 64;
  int seedStarts = kLanes / seedNodes - 1;
  double starts = 40;
  /** Where the search is rationed, a few nodes get no more than this many of those each. */
  double rationedStartsANode = 4;
  double mostStartsANode = 30;
  /** A find or a rival earns further work only if it differs by this many tolerances. */
  double evidence = 2;
  /** What a pass finds may bring new cliffs or doubts, but not for ever. */
  int mostPasses = 3;
};

struct PointOptions {
  int seedPool = 512;
  int seedStarts = 47;
  /** A low effort keeps at least this share of the seeds. */
  double leastShare = 0.125;
  double starts = 96, mostEarnedStarts = 288, ipoptStarts = 2;
};

struct GraphOptions {
  /** A real improvement gains this share of the tolerance, and of the price of the miss. */
  double toleranceShare = 0.8, missShare = 0.25;
  /** A witness settles its node within this share of what a grade adds to the tolerance at its ceiling. */
  double goalShare = 0.5;
  /** A row with this dual holds a path back. */
  double activeDual = 0.05;
};

struct StartOptions {
  /** The screen tries each constant input on a sample of the nodes first, unless they are few. */
  int mostCorners = 27, fewNodes = 16, sampleStride = 7, largestSample = 64;
  /** A plan's longest piece takes between these shares of the horizon. */
  double leastSpan = 0.1, spanRange = 0.5;
  /** The least price of a miss when plans are ranked. */
  double leastPrice = 0.1;
  /** Chances in a draw: a piece anywhere in U, no further piece, another reach step, and states that are held. */
  double anywhere = 0.25, lastPiece = 0.6, otherReach = 0.25, holdStates = 0.05;
  /** Chances for each input of a piece: to stay as it was; and else to be midway, before the last piece and in it. */
  double stay = 0.4, midway = 0.15, midwayAtLast = 0.33;
  /** The shares of the horizon by which a mutation begins, and for which it lasts. */
  double latestChange = 0.7, longestChange = 0.4, longestFlip = 0.15;
  /** Chances in a mutation, each if none before it came up; and that of keeping the reach step. */
  double flip = 0.6, refill = 0.4, ease = 0.5, keepReach = 0.5;
};

struct ContinuationOptions {
  /** Bounds the work on a problem whose merit can creep upwards without end. */
  int mostJobsANode = 200;
  /** The share of a kink between two nodes that may hide a shortfall, for each unit of coarseness. */
  double kinkShare = 0.05;
  /** The doubts that may be tried at first, for each node that gets its first path, and for each find. */
  double firstDoubts = 8, doubtsANode = 0.03, doubtsAFind = 8;
  /** Where the search is rationed, the coarseness multiplies the cost of a doubt once more, up to this. */
  double rationedCost = 4;
  /** A node whose tolerance has grown beyond this multiple has no doubts. */
  double widestForDoubts = 2;
  /** Coarseness is the cube of the mean iterations over the usual, as if some jobs had taken just those. */
  double usualIterations = 3.3, priorJobs = 16, mostCoarseness = 12;
  /** Beyond this many rows, the usual iterations grow as their fourth root. */
  double usualRows = 200;
  /** The share of its predicted rise that is not trusted in a path that misses F. */
  double missDoubt = 0.3;
};

/** A node's risk is the logarithm of a product. These are its powers and factors, fitted to the nodes that were missed.
 */
struct RiskOptions {
  /** A node this far below its ceiling has full room for a better branch. */
  double fullRoom = 3, roomPower = 0.5;
  /** The weight of a path that is held back at the very end, against 1 at the start. */
  double lateWeight = 10, latePower = 2;
  /** How far the node lies below what its neighbours' values and gradients predict. */
  double leastShortfall = 0.03, mostShortfall = 5, shortfallPower = 0.9;
  /** The rivals that count: a start's must come this close. */
  int closeRivals = 4;
  double closeGap = 0.5, rivalPower = 1.4;
  double triesPower = 2;
  /** These add to it: doubt, F that binds, and each neighbour that lies beyond the rim or alone reaches F. */
  double inDoubt = 2, heldByF = 1, onRim = 0.75, besideReach = 1;
};

struct MultiStartOptions {
  /** The patience that a rival adds, from a start and from a neighbour, and the multiple of the least that all may add.
   */
  double forOwnRival = 3, forNeighbourRival = 0.6, mostForRivals = 0.5;
  /** n finds add n^2 times this much patience. Coarseness multiplies all that evidence adds, up to a limit. */
  double forFinds = 100, mostForEvidence = 5000;
  /** A find counts if it comes at least this many starts after the last. */
  int findsApart = 3 * kLanes;
  /** How many of a node's rivals count. */
  int countedRivals = 8;
  /** A rival counts in full at a node this far below its ceiling. */
  double rivalRoom = 1;
  /** Evidence buys starts only at nodes with this risk. It falls as these many times the finds a node exceed 1. */
  double leastRisk = -0.5, findsWeight = 120, usualFinds = 1;
  /** A start whose risk exceeds that by this much takes no patience. */
  double greatRisk = 2.8;
  /** Below this coarseness, risks, predictions and a first find count for less. Each find a node adds to it. */
  double ruggedCoarseness = 4.5, ruggedPower = 2.5, findsCoarseness = 150;
  /** A ration is the first patience, and for each find the coarseness times itself, or at least times this. */
  double rationAFind = 4;
  /** A node at stake may have this many of them. The others get only this share of what finds earn. */
  double startsAtStake = 16, spareShare = 0.5;
  int candidates = 12, mostDraws = 200;
  /** The chance that a start is a mutation, and not a guess. */
  double mutate = 0.3;
  /** A cliff is a step between neighbours that exceeds, by this much, a multiple of what their gradients explain. */
  double cliff = 0.1, cliffSlope = 1.5, cliffStarts = 12;
};

struct PredictorOptions {
  /** A branch loses at many nodes, which all point to the same few. So a node takes only this many predicted starts. */
  double mostANode = 2;
  /** A warm start fails from further away than longestHop nodes. */
  int longestHop = 4, longestWalk = 64;
  /** The gain may grow this much faster than the gradients predict. */
  double optimism = 1.5;
  /** The share of the gap to its bound that an unfinished job would have closed. */
  double gapShare = 0.7;
};

struct ReuseOptions {
  int mostAttempts = 2, leastLanes = kLanes * 3 / 4;
  /** The simulations that may fail at first, for each node that the corrector settles, and for each that they settle.
   */
  double firstCredit = 64, creditAJob = 0.1, creditAWin = 6;
};

struct PolisherOptions {
  /** A miss this small may be due to its finite price, so IPOPT tries with F as a hard constraint. */
  double doubtfulMiss = 0.01;
  int pool = 64;
};

struct WaryOptions {
  /** The pieces of flight that a search may spend, for each node and step. Later witnesses count for nothing. */
  double work = 2000;
};

/** The caller's options, and those of each part of the search. */
struct SearchOptions : CallOptions {
  PatchOptions patch{};
  PointOptions point{};
  GraphOptions graph{};
  StartOptions starts{};
  ContinuationOptions continuation{};
  RiskOptions risk{};
  MultiStartOptions multiStart{};
  PredictorOptions predictor{};
  ReuseOptions reuse{};
  PolisherOptions polisher{};
  WaryOptions verification{};

  bool rationed() const { return grade > 0; }
};

}  // namespace foreguard
