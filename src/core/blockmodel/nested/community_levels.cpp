// Given the cells' own rates and means, which are drawn first and then forgotten, every level is
// Gamma or normal. Each adds its prior to the bound, less the density that it was drawn from.
#include <algorithm>
#include <cmath>
#include <vector>

#include "core/blockmodel/families/first_event.h"
#include "core/blockmodel/nested/community_moves.h"
#include "core/parallel.h"

namespace jointsbm::blockmodel {
namespace {

// How many bundles these edges came in: the tables of a Chinese restaurant.
double draw_bundles(double edges, double shape, Random& random) {
  constexpr double kMostCounted = 500.0;  // The sum over further edges is as good as normal.
  const double counted = std::min(edges, kMostCounted);
  double bundles = 1.0;
  for (int j = 1; j < static_cast<int>(counted); ++j)
    bundles += random.uniform() * (shape + j) < shape ? 1.0 : 0.0;
  if (counted == edges) return bundles;
  const double mean = shape * (digamma(shape + edges) - digamma(shape + counted));
  const double variance =
      mean - shape * shape * (trigamma(shape + counted) - trigamma(shape + edges));
  return std::clamp(bundles + mean + std::sqrt(std::max(variance, 0.0)) * random.normal(), 1.0,
                    edges);
}

// The prior of a Gamma level with mean 1, times its likelihood, over its density given so many
// `events` and such an `exposure`. The cells' scores hold the exposure's part.
double gamma_bound(double shape, double events, double exposure, double level) {
  return shape * std::log(shape) - log_gamma(shape) + log_gamma(shape + events) -
         (shape + events) * std::log(shape + exposure) + exposure * level;
}

class RateLevels {
 public:
  RateLevels(Communities& communities, Laws& laws, Random& random)
      : all_(&communities),
        draw_(&communities.levels()),
        laws_(&laws),
        random_(&random),
        inside_(communities.n_ids()),
        followers_(communities.n_ids()) {
    for (CommunityId c = 0; c < communities.n_ids() && laws.has_insides(); ++c) {
      const InsideLaw& law = laws.inside(communities.block(c));
      const Community& own = communities[c];
      inside_[c] = std::max(
          random.gamma(law.shape + own.inside.n) / (law.shape / law.rate + own.pairs), kLeastMean);
    }
    if (!laws.model().has_scales()) return;
    communities.for_each_cell([&](CommunityId c, const Link& link) {
      const double edges = communities.cell(link).n;
      const BetweenLaw& law = laws.between(0, communities.block(c), communities.block(link.other));
      const double bundles =
          draw_bundles(edges, law.shape * communities.all_pairs(c, 0, link.other), random);
      n_bundles_ += bundles;
      followers_[c][0] += edges - bundles;
      followers_[link.other][communities.data().opposite(0)] += edges - bundles;
    });
  }

  void draw_density() {
    const Table pairs = all_->pairs_between();
    double events = n_bundles_;
    double expected = 0.0;
    for (std::size_t a = 0; a < laws_->k(); ++a) {
      for (std::size_t b = 0; b < laws_->k(); ++b)
        expected += laws_->between(0, a, b).bundles * pairs(a, b);
    }
    std::vector<CommunityId> whole;
    for (CommunityId c = 0; c < all_->n_ids(); ++c) {
      if (!is_whole(laws_->parameters(), all_->block(c))) continue;
      whole.push_back(c);
      events += (*all_)[c].inside.n;
      expected += inside_[c] * (*all_)[c].pairs;
    }
    const double exposure = expected / draw_->density;
    const double density = std::max(random_->gamma(1.0 + events) / (1.0 + exposure), 1e-9);
    for (const CommunityId c : whole) inside_[c] *= density / draw_->density;
    draw_->density = density;
    draw_->level_bound += gamma_bound(1.0, events, exposure, density) - events * std::log(density);
    laws_->set_density(density);
  }

  void draw_spared_parts() {
    const GraphData& data = all_->data();
    const std::size_t opposite = data.opposite(0);
    for_each_edge(data, [&](std::size_t i, std::size_t entry, std::size_t reverse) {
      const NodeId j = data.sides[0].edges->targets[entry];
      const double own = rate(0, all_->of(i), all_->of(j)) * draw_->weight(0, i) *
                         draw_->weight(opposite, j) * data.sides[0].exposure(entry);
      const double spared = draw_spared(own, *random_);
      draw_->spared[0][entry] = draw_->spared[opposite][reverse] = spared;
      draw_->level_bound += own < 0.1 ? own * (0.5 - spared + own / 24.0)
                                      : own * (1.0 - spared) + std::log(-std::expm1(-own) / own);
    });
  }

  // A bundle's later edges divide its score by both communities' weights. A Gamma variable for each
  // community turns that into one more exposure.
  void draw_weights(NestedTotals& totals) {
    const GraphData& data = all_->data();
    const double shape = laws_->parameters().weight_shape;
    std::vector<std::array<double, 2>> in_community(all_->n_ids());
    std::vector<std::array<double, 2>> in_block(laws_->k());
    for (std::size_t b = 0; b < laws_->k(); ++b) in_block[b] = all_->total(b).weight;
    for (CommunityId c = 0; c < all_->n_ids(); ++c) {
      in_community[c] = (*all_)[c].weight;
      for (std::size_t s = 0; s < data.n_sides; ++s) {
        double& own = followers_[c][s];
        own = own > 0.0 ? random_->gamma(own) / in_community[c][s] : 0.0;
      }
    }
    for (std::size_t node = 0; node < data.n_nodes; ++node) {
      if (node % kNodesPerCheckpoint == 0) checkpoint();
      const CommunityId c = all_->of(node);
      const std::size_t a = all_->block(c);
      for (std::size_t s = 0; s < data.n_sides; ++s) {
        const std::size_t opposite = data.opposite(s);
        double& weight = draw_->weights[s][node];
        const bool exposed = all_->is_exposed();
        const double near = exposed ? all_->exposure(node, s, c) : in_community[c][opposite];
        double exposure =
            inside_[c] * (near - draw_->weights[opposite][node] * data.self_exposure(node)) -
            laws_->between(s, a, a).bundles * near;
        for (std::size_t b = 0; b < laws_->k(); ++b)
          exposure += laws_->between(s, a, b).bundles *
                      (exposed ? all_->block_exposure(node, s, b) : in_block[b][opposite]);
        double lost = 0.0;
        all_->for_each_loss(node, s, [&](NodeId other, double pair) {
          lost += pair * rate(s, c, all_->of(other));
        });
        exposure = std::max(exposure - lost / weight, 0.0) + followers_[c][s];
        const double degree = data.sides[s].degrees[node];
        const double scale = 1.0 / (shape + exposure);
        const double drawn = std::max(random_->gamma(shape + degree) * scale, 1e-9);
        in_community[c][s] += drawn - weight;
        in_block[a][s] += drawn - weight;
        all_->reweigh(node, s, drawn - weight);
        weight = drawn;
        const double log_scale = std::log(shape * scale);
        totals.shape_score.add(shape, 1.0, shape + degree, scale, log_scale);
        draw_->level_bound += (shape + degree) * log_scale + exposure * drawn;
      }
    }
    totals.shape_score.slope += data.degree_slope;
    for (const auto& [degree, n] : data.n_of_degree)
      draw_->level_bound += n * gamma_bound(shape, degree, 0.0, 0.0);
  }

 private:
  double rate(std::size_t side, CommunityId c, CommunityId other) const {
    return c == other ? inside_[c]
                      : laws_->between(side, all_->block(c), all_->block(other)).bundles;
  }

  Communities* all_;
  CommunityDraw* draw_;
  Laws* laws_;
  Random* random_;
  std::vector<double> inside_;
  std::vector<std::array<double, 2>> followers_;
  double n_bundles_ = 0.0;
};

class ValueLevels {
 public:
  ValueLevels(Communities& communities, const Laws& laws, Random& random)
      : all_(&communities),
        draw_(&communities.levels()),
        random_(&random),
        inside_(communities.n_ids()),
        between_(communities.n_cells()) {
    const auto draw_mean = [&](const ValueLaw& law, const Moments& seen) {
      const double mean = law.own_mean(seen) + std::sqrt(law.own_variance(seen)) * random.normal();
      in_graph_.precision += seen.n / law.variance;
      in_graph_.pull += (seen.sum - seen.n * mean) / law.variance;
      return Normal{mean, 1.0 / law.variance};
    };
    for (CommunityId c = 0; c < communities.n_ids(); ++c)
      inside_[c] = draw_mean(laws.inside(communities.block(c)).values, communities[c].inside);
    communities.for_each_cell([&](CommunityId c, const Link& link) {
      const BetweenLaw& law = laws.between(0, communities.block(c), communities.block(link.other));
      between_[link.cell] = draw_mean(law.values, communities.cell(link));
    });
  }

  void draw_shift() { redraw(draw_->shift, in_graph_, 1.0); }

  void draw_effects(double variance, NestedTotals& totals) {
    const GraphData& data = all_->data();
    for (std::size_t node = 0; node < data.n_nodes; ++node) {
      if (node % kNodesPerCheckpoint == 0) checkpoint();
      const CommunityId c = all_->of(node);
      for (std::size_t s = 0; s < data.n_sides; ++s) {
        const Side& side = data.sides[s];
        Evidence seen;
        for (std::size_t e = side.edges->offsets[node]; e < side.edges->offsets[node + 1]; ++e) {
          const NodeId other = side.edges->targets[e];
          const CommunityId d = all_->of(other);
          const Normal& cell = c == d ? inside_[c] : between_[all_->find(c, s, d)->cell];
          seen.precision += cell.precision;
          seen.pull +=
              cell.precision *
              (side.values[e] - draw_->offset(s, node, data.opposite(s), other) - cell.mean);
        }
        double& effect = draw_->effects[s][node];
        redraw(effect, seen, variance);
        totals.n_effects += 1.0;
        totals.squared_effects += effect * effect;
      }
    }
  }

 private:
  struct Normal {
    double mean = 0.0, precision = 0.0;
  };
  // The sums over edges of their precision, and of that times their residual.
  struct Evidence {
    double precision = 0.0, pull = 0.0;
  };

  void redraw(double& level, const Evidence& seen, double variance) {
    const double precision = seen.precision + 1.0 / variance;
    const double noise = random_->normal();
    level = (seen.pull + seen.precision * level) / precision + noise / std::sqrt(precision);
    draw_->level_bound +=
        0.5 * (noise * noise - level * level / variance - std::log(precision * variance));
  }

  const Communities* all_;
  CommunityDraw* draw_;
  Random* random_;
  std::vector<Normal> inside_, between_;
  Evidence in_graph_;
};

}  // namespace

void draw_levels(Communities& communities, Laws& laws, Random& random, NestedTotals& totals) {
  const Model& model = laws.model();
  CommunityDraw& draw = communities.levels();
  draw.level_bound = 0.0;
  if (laws.has_rates()) {
    RateLevels rates(communities, laws, random);
    if (model.n_densities() > 0) rates.draw_density();
    if (!draw.spared[0].empty()) rates.draw_spared_parts();
    if (model.n_weight_sides() > 0) rates.draw_weights(totals);
  }
  if (model.has_offsets()) {
    ValueLevels values(communities, laws, random);
    if (model.values.shifts) values.draw_shift();
    if (model.values.effects) values.draw_effects(laws.parameters().values.effect_variance, totals);
  }
  communities.recount();
}

}  // namespace jointsbm::blockmodel
