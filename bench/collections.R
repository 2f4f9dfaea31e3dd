# The real collections: the vertex attribute that holds some `truth`, and whether nodes recur. Of
# the dearest only `every` fourth graph is taken.

collections <- list(
  karnataka = list(truth = "caste"),
  addhealth = list(truth = "grade"),
  ants = list(truth = "group"),
  stocks = list(truth = "sector"),
  households = list(truth = "role"),
  drosophila_mb = list(truth = "cell_type"),
  foodwebs_thompson = list(truth = "trophic_position", track = "name"),
  foodwebs_cheddar = list(truth = "category", track = "name"),
  gateway = list(truth = "metabolism", every = 4L),
  football = list(truth = "position"),
  pollinators = list(truth = "order"),
  web_of_life = list(),
  celegans = list(truth = "cell_type", track = "name"),
  mice = list(truth = "structure", track = "name", every = 4L),
  frontal = list(track = "name"),
  school_hours = list(truth = "class", track = "name", time = "time"),
  senate = list(truth = "party", track = "name", time = "year")
)

read_collection <- function(name, about) {
  graphs <- read_data(name)
  graphs[seq(1L, length(graphs), max(about$every, 1L))]
}

# A part for run_parts() for each collection.
for_each_collection <- function(measure) {
  Map(\(name, about) \() measure(name, about), names(collections), collections)
}
