# The real collections: the vertex attribute that holds some `truth`, and whether nodes recur. Of
# the mice only `every` fourth is taken, since all of them take over ten minutes.

collections <- list(
  karnataka = list(truth = "caste"),
  addhealth = list(truth = "grade"),
  ants = list(truth = "group"),
  stocks = list(truth = "sector"),
  households = list(truth = "role"),
  drosophila_mb = list(truth = "cell_type"),
  foodwebs_thompson = list(truth = "trophic_position", track = "name"),
  foodwebs_cheddar = list(truth = "category", track = "name"),
  pollinators = list(truth = "order"),
  web_of_life = list(),
  celegans = list(truth = "cell_type", track = "name"),
  mice = list(truth = "structure", track = "name", every = 4L),
  frontal = list(track = "name"),
  school_hours = list(truth = "class", track = "name", time = "time"),
  senate = list(truth = "party", track = "name", time = "year")
)

# A part for run_parts() for each collection.
for_each_collection <- function(measure) {
  Map(\(name, about) \() measure(name, about), names(collections), collections)
}
