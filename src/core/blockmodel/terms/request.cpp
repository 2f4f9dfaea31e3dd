#include "core/blockmodel/terms/request.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/blockmodel/nested/nesting.h"
#include "core/blockmodel/rounds/state.h"
#include "core/blockmodel/rounds/workspace.h"
#include "core/blockmodel/terms/scorer.h"

namespace jointsbm::blockmodel {
namespace {

TermEvidence blank_reply(const Shape& shape) {
  return {shape.model.terms.n_columns(), shape.k * shape.k + shape.k + 1};
}

std::size_t size_of(const TermEvidence& evidence) {
  return evidence.score.size() + evidence.information.cells().size() +
         evidence.cells.cells().size();
}

// Calls visit(at, number) for all the numbers of one part of a reply.
template <typename Visit>
void for_each_number(TermEvidence& evidence, std::size_t part, const Visit& visit) {
  std::size_t at = part * size_of(evidence);
  for (std::vector<double>* numbers :
       {&evidence.score, &evidence.information.cells(), &evidence.cells.cells()}) {
    for (double& number : *numbers) visit(at++, number);
  }
}

// The graph's density or shift follows the coefficients, and the rest goes to the shared cells.
void report(TermScorer& scorer, TermEvidence& reply) {
  const TermEvidence& found = scorer.score();
  const TermView& view = scorer.view();
  reply.score = found.score;
  reply.information = found.information;
  std::vector<double> means(found.cells.columns(), 0.0);
  if (view.has_level) {
    const std::vector<double> level = scorer.level();
    reply.eliminate(level.data(), view.level_pull, 1.0);
    double* prior = reply.cells.row(reply.cells.rows() - 1);
    prior[TermEvidence::kScore] = view.level_pull;
    prior[TermEvidence::kInformation] = 1.0;
    for (std::size_t at = TermEvidence::kCross; at < means.size(); ++at) {
      means[at] = level[at] / (level[TermEvidence::kInformation] + 1.0);
      prior[at] = -means[at];
    }
  }
  for (std::size_t c = 0; c < view.cells.size(); ++c) {
    const double taken = view.cells[c].scaled ? found.cells(c, TermEvidence::kInformation) : 0.0;
    for (std::size_t at = 0; at < means.size(); ++at)
      reply.cells(view.cells[c].shared, at) += found.cells(c, at) - taken * means[at];
  }
}

// The graph has its own level and, all but freely, its own cells.
void add_own_effects(const Model& model, const GraphData& data, TermView view, double* sums) {
  constexpr std::size_t kMostSteps = 12;
  const Part part = view.part;
  const std::size_t n = model.terms.n_columns();
  for (TermCell& cell : view.cells) {
    cell.scatter = std::max(cell.scatter, kFreeScatter);
    cell.scaled = true;
  }
  TermScorer scorer(model, data, std::move(view));
  const double* shared = data.coefficients.row(part);
  std::vector<double> own(shared, shared + n);
  std::vector<double> variances;
  for (std::size_t round = 0; round < kMostSteps; ++round) {
    TermEvidence found = scorer.score();
    found.eliminate(scorer.level().data(), 0.0, 1e-9);
    for (std::size_t q = 0; q < n; ++q)
      found.score[q] -= kCoefficientPrecision * (own[q] - shared[q]);
    // What the collection can't estimate stays at 0, and must not blur the rest.
    std::vector<double> least(n, 0.0);
    for (std::size_t q = 0; q < n; ++q) least[q] = shared[q] == 0.0 ? HUGE_VAL : 0.0;
    const Newton newton(found.information, kCoefficientPrecision, least);
    std::vector<double> step = newton.solve(found.score);
    variances = newton.variances();
    bool settled = true;
    for (std::size_t q = 0; q < n; ++q) {
      settled &= step[q] * step[q] < std::max(0.02, 0.1 * variances[q]);
      if (round > 0) continue;
      sums[q * kOwnNumbers + kFirstStep] += shared[q] + step[q];
      sums[q * kOwnNumbers + kFirstVariance] += variances[q];
    }
    if (part == kRates) limit_step(model.terms, own.data(), step);
    for (std::size_t q = 0; q < n; ++q) own[q] += step[q];
    if (settled) break;
    scorer.move(step);
  }
  for (std::size_t q = 0; q < n; ++q) {
    sums[q * kOwnNumbers + kOwn] += own[q];
    sums[q * kOwnNumbers + kOwnVariance] += variances[q];
  }
}

}  // namespace

void limit_step(const TermModel& terms, const double* coefficients, std::vector<double>& step) {
  constexpr double kLongest = 1.5;
  constexpr double kMostRise = 4.0;  // Of the highest log rate, which may be an outlier's.
  const auto highest = [&](double length) {
    double sum = 0.0;
    for (std::size_t q = 0; q < step.size(); ++q) {
      const double own = coefficients[q] + length * step[q];
      sum += std::max(own * terms.lows[q], own * terms.highs[q]);
    }
    return sum;
  };
  double length = 1.0;
  for (double& own : step) {
    if (!std::isfinite(own)) own = 0.0;
    length = std::min(length, kLongest / std::max(std::fabs(own), kLongest));
  }
  while (highest(length) > highest(0.0) + kMostRise) length *= 0.7;
  for (double& own : step) own *= length;
}

void ScoreTerms::check(const Shape& shape) const {
  require(shape.model.terms.used && source <= kCommunities, "there are no such terms");
}

std::size_t ScoreTerms::reply_size(const Shape& shape) const {
  return kParts * size_of(blank_reply(shape));
}

std::array<TermEvidence, kParts> ScoreTerms::read(const Shape& shape, const Sums& sums) const {
  std::array<TermEvidence, kParts> parts{blank_reply(shape), blank_reply(shape)};
  for (std::size_t part = 0; part < kParts; ++part)
    for_each_number(parts[part], part, [&](std::size_t at, double& number) { number = sums[at]; });
  return parts;
}

void ScoreTerms::answer(GraphState& graph, Workspace& work) const {
  const Model& model = work.model();
  const Laws* laws = source == kCommunities ? &ready(graph, work) : nullptr;
  if (source == kMemberships) {
    require(graph.memberships.k() == work.k(), "a graph has no memberships in these blocks");
    work.fitter.count(graph.data, graph.memberships);
  }
  require(source != kDraw || graph.draw.k() == work.k(), "no chain has begun");
  if (own) {
    graph.own_effects.resize(own_effects_size(model.terms));
    graph.own_effects.back() += 1.0;
  }
  for (const Part part : {kRates, kValues}) {
    if (!model.has(part)) continue;
    TermView view = laws != nullptr   ? view_of(part, *laws, graph.communities)
                    : source == kDraw ? view_of(part, model, work.parameters(), graph.draw)
                                      : view_of(part, work.fitter, graph.data, graph.memberships);
    if (own) {
      add_own_effects(model, graph.data, view,
                      graph.own_effects.data() + part * model.terms.n_columns() * kOwnNumbers);
    }
    if (plain) {
      view.node_precision = 0.0;
      view.has_level = false;
    }
    TermScorer scorer(model, graph.data, std::move(view));
    TermEvidence reply = blank_reply({model, work.k()});
    report(scorer, reply);
    for_each_number(reply, part, [&](std::size_t at, double number) {
      if (number != 0.0) work.reply.add(at, number);
    });
  }
}

}  // namespace jointsbm::blockmodel
