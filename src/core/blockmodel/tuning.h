// The numbers that steer the search and the chains, each with its reason. The sizes of samples and
// the costs of steps are with the formulas that use them, in driver/budget.cpp.
#ifndef JOINTSBM_CORE_BLOCKMODEL_TUNING_H
#define JOINTSBM_CORE_BLOCKMODEL_TUNING_H

#include <cstddef>

namespace jointsbm::blockmodel {

// Sizes ----

// Past these a round takes long enough to economise.
constexpr double kManyNodes = 3e4;
constexpr double kManyEdges = 1e6;
constexpr std::size_t kManyBlocks = 10;
// Mean nodes in a graph. A small one may lack blocks; a large one's misfit is the model's fault.
constexpr double kSmallGraph = 120.0;
constexpr double kLargeGraph = 600.0;
// About a second's work each: on starts when nothing seems wrong, and on draws.
constexpr double kSpareWork = 2e5;
constexpr double kDrawingWork = 1e8;

// Chains ----

// Two can show trouble. It takes four or more to measure it.
constexpr std::size_t kChainsInBatch = 2;
constexpr std::size_t kMostDearChains = 4;
constexpr std::size_t kMostCheapChains = 8;
// More are run until the pooled probabilities of a node have this squared error.
constexpr double kPooledError = 0.02;
// A chain has failed if it lies so many deviations below the best, in a sum over the nodes of which
// this share is taken to be in doubt even where the model fits.
constexpr double kFailingDeviations = 5.0;
constexpr double kDoubtful = 0.05;
// Under 1, so that a lone best chain still decides the labels.
constexpr double kRunnerUpWeight = 0.5;
// Draws of the parameters that each chain keeps for simulations.
constexpr std::size_t kKeptDraws = 20;
// With degree weights, labels depend on how those are taken to act, so doubt of them counts more.
constexpr double kCorrectedDoubt = 2.0;

// Starts, and the walk over k ----

// Starts in a row that gain nothing, and all that a chain may try after its first ones. More do
// less than another chain.
constexpr std::size_t kPatientStarts = 1;
constexpr std::size_t kMostFurtherStarts = 2;
// With one, a single poor split would end the walk.
constexpr std::size_t kStepsPastPeak = 2;
// Each costs a search at one k, and few move the peak.
constexpr std::size_t kMostPeaks = 2;

// The flat search ----

// What a round must gain: in all, for each node, and of what the model still fails to explain.
constexpr double kLeastGain = 0.05;
constexpr double kLeastGainOfNode = 2e-4;
constexpr double kLeastGainOfMisfit = 0.004;
// What a round of rematching costs, and a trade of blocks or a start, in rounds of sweeps.
constexpr double kRematchCost = 5.0;
constexpr double kMoveCost = 10.0;
// Rounds' worth of the latest gain within which to reach a rival. Fewer give up on slow winners.
constexpr double kSweepsAhead = 30.0;
constexpr double kRematchesAhead = 3.0;
// Rounds of sweeps after a large change. More would mostly polish what the next move undoes.
constexpr std::size_t kSettlingRounds = 5;
// Every split pays for these rounds; with fewer, those that start slowly rank last.
constexpr std::size_t kScreeningRounds = 3;
constexpr std::size_t kBlocksScreened = 8;
// Each pass screens all splits again, and later ones seldom gain.
constexpr std::size_t kMostTradePasses = 5;
constexpr std::size_t kPatientTrades = 2;
// Many rounds of annealing, some tenths of a second, matter more than many graphs.
constexpr double kAnnealingWork = 1e8;
constexpr std::size_t kSketchWork = 150000;
constexpr std::size_t kMostSketches = 200;
constexpr std::size_t kMostQuickSketches = 16;
// Edges that vary this many times more than the model allows, at a usual k, overstate their
// evidence. With a heavier hint to make up for that, one wrong known label would rename a group.
constexpr double kLeastOverstated = 2.0;
constexpr std::size_t kUsualBlocks = 6;
constexpr double kHeaviestHint = 20.0;
// A block whose concentration is lower is absent from many graphs, perhaps wrongly.
constexpr double kLeastCommon = 0.5;
// With fewer, half the chains on graphs of 25 nodes end at a wrong Theta.
constexpr std::size_t kEveningSteps = 120;

// Priors ----

constexpr double kUsualConcentration = 2.0;
// With more, the shares of nearly twin blocks feed on themselves.
constexpr double kEvenRate = 0.005;

// The nested search ----

// Steps of its chain. The bound is drawn, so the closer the call, the more it takes.
constexpr std::size_t kFirstSteps = 24;
constexpr std::size_t kSettlingSteps = 16;
constexpr std::size_t kMostEstimates = 8;
constexpr std::size_t kNamingSteps = 6;
constexpr std::size_t kTrialSteps = 4;
constexpr std::size_t kAllLevels = 30;  // Of Louvain's method, which never has so many.
constexpr std::size_t kMergesTried = 3;
// For each node. A bound from draws can be off by less.
constexpr double kClearLead = 0.1;
// The flat model needs a block for each community of a graph, and with more is no rival.
constexpr double kMostFlatCommunities = 12.0;

}  // namespace jointsbm::blockmodel

#endif
