# Talks to the workers of a cluster.

# Functions travel with every call, so they are bare and small.
bare_function <- function(code) {
  eval(str2lang(code), baseenv())
}

relay_step <- bare_function("function(job) asNamespace('jointsbm')$serve_step(job)")

# A job's address names its fit, round and worker, and the reply must come back with it.
new_jobs <- function(hosts, step, arguments) {
  hosts$round <- hosts$round + 1
  lapply(seq_along(arguments), function(worker) {
    address <- list(fit = hosts$id, round = hosts$round, process = hosts$processes[worker])
    list(step = step, arguments = arguments[[worker]], address = address, xdr = hosts$xdr)
  })
}

answers_job <- function(reply, job) {
  is.list(reply) && identical(reply[["address"]], job$address)
}

on_workers <- function(hosts, step, arguments) {
  jobs <- new_jobs(hosts, step, arguments)
  replies <- talk_to_cluster(hosts, if (hosts$has_sockets) {
    exchange_on_sockets(hosts$cluster, jobs)
  } else {
    parallel::clusterApply(hosts$cluster, jobs, relay_step)
  })
  for (worker in seq_along(jobs)) {
    if (!answers_job(replies[[worker]], jobs[[worker]])) abort_cluster(hosts, NULL)
  }
  for (text in unique(unlist(lapply(replies, `[[`, "messages")))) {
    rlang::inform(sub("\n$", "", text))
  }
  lapply(replies, function(reply) {
    if (!is.null(reply$error)) {
      rlang::abort(reply$error, grep("^jointsbm", reply$class, value = TRUE), call = hosts$call)
    }
    reply$value
  })
}

talk_to_cluster <- function(hosts, exchange) {
  hosts$state <- "waiting"
  replies <- tryCatch(exchange, error = function(error) abort_cluster(hosts, error))
  hosts$state <- "in step"
  replies
}

abort_cluster <- function(hosts, parent) {
  hosts$state <- "broken"
  cli::cli_abort(
    c(
      "A worker of {.arg cluster} has died, is out of step after an interrupted call, or is no
       longer the process that holds its graphs.",
      i = "Make a new cluster, as with {.fn parallel::makePSOCKcluster}.",
      i = if (!is.null(hosts$parameters)) {
        "To resume, give this error's {.field parameters} as {.arg init}; at the console that is
         {.code init = rlang::last_error()$parameters}."
      }
    ),
    class = "jointsbm_cluster_error", parameters = hosts$parameters, parent = parent,
    call = hosts$call
  )
}

check_cluster <- function(cluster, call) {
  if (!inherits(cluster, "cluster") || length(cluster) == 0L) {
    abort_argument(
      "cluster", "NULL or a cluster such as parallel::makeCluster() makes", cluster, call
    )
  }
  if (inherits(cluster, "miraiCluster") || inherits(cluster[[1L]], "miraiNode")) {
    cli::cli_abort(c(
      "{.arg cluster} can't be one of mirai's.",
      i = "A worker keeps its graphs for the whole fit, but mirai gives each call to any worker.",
      i = "Use {.fn parallel::makePSOCKcluster} or {.fn parallelly::makeClusterPSOCK}."
    ), call = call)
  }
}

check_workers <- function(hosts) {
  probe <- bare_function("function() {
    version <- if (requireNamespace('jointsbm', quietly = TRUE)) getNamespaceVersion('jointsbm')
    list(version = version, process = c(Sys.getpid(), tempdir()), endian = .Platform$endian)
  }")
  found <- talk_to_cluster(hosts, parallel::clusterCall(hosts$cluster, probe))
  fields <- c("version", "process", "endian")
  if (!all(vapply(found, function(one) identical(names(one), fields), NA))) {
    abort_cluster(hosts, NULL)
  }
  processes <- lapply(found, `[[`, "process")
  if (anyDuplicated(processes)) {
    cli::cli_abort(c(
      "{.arg cluster} lists one worker twice, and a worker can hold only one share of the graphs.",
      i = "List each worker once."
    ), call = hosts$call)
  }
  wanted <- getNamespaceVersion("jointsbm")
  lacking <- as.character(which(!vapply(found, function(one) identical(one$version, wanted), NA)))
  if (length(lacking)) {
    cli::cli_abort(c(
      "{cli::qty(lacking)}Worker{?s} {lacking} of {.arg cluster} can't load jointsbm {wanted}.",
      i = "Install that version for every worker, in a library on its {.fn .libPaths}."
    ), call = hosts$call)
  }
  hosts$processes <- processes
  # The portable format is slow, and needed only between unlike machines.
  hosts$xdr <- any(vapply(found, `[[`, "", "endian") != .Platform$endian)
}

# Frees the workers' graphs. Replies that an interrupt left unread are dropped here, or the caller's
# next use of the cluster would take them for its own.
close_workers <- function(hosts) {
  on.exit(if (hosts$state == "waiting") warn_out_of_step())
  if (length(hosts$processes) == 0L && hosts$state != "waiting") {
    return(invisible())
  }
  no_arguments <- rep(list(list()), length(hosts$cluster))
  if (hosts$state == "in step") {
    try(on_workers(hosts, "host_close", no_arguments), silent = TRUE)
  } else if (hosts$has_sockets) {
    jobs <- new_jobs(hosts, "host_close", no_arguments)
    if (settle_sockets(hosts$cluster, jobs)) hosts$state <- "in step"
  }
}

warn_out_of_step <- function() {
  cli::cli_warn(c(
    "{.arg cluster} was interrupted in mid-call, and must be replaced.",
    i = "Its next calls could return this fit's replies. Stop it, and make a new one."
  ), class = "jointsbm_cluster_warning")
}

# Runs of neighbouring items, of about equal total size and none empty.
share_out <- function(sizes, n_shares) {
  middles <- (cumsum(sizes + 1) - (sizes + 1) / 2) / sum(sizes + 1)
  unname(split(seq_along(sizes), floor(middles * n_shares)))
}

load_on_workers <- function(hosts, graphs, model, bipartite) {
  if (is_paths(graphs)) {
    graphs <- plan_files(graphs, NULL, hosts$call)
    sizes <- file.size(vapply(graphs$jobs, `[[`, "", "path"))
  } else {
    graphs <- as_graph_list(graphs, hosts$call, bipartite)
    sizes <- vapply(graphs, function(graph) as.double(utils::object.size(graph)), numeric(1L))
  }
  shares <- share_out(sizes, length(hosts$cluster))
  hosts$cluster <- hosts$cluster[seq_along(shares)]
  check_workers(hosts)
  on_all_hosts(hosts, "host_close")
  parts <- on_hosts(hosts, "host_load", lapply(shares, function(share) {
    own <- if (inherits(graphs, "jointsbm_files")) share_of_files(graphs, share) else graphs[share]
    list(own, model, bipartite, hosts$run$threads)
  }))
  # One directed graph makes the whole collection directed.
  if (length(unique(vapply(parts, `[[`, NA, "directed"))) > 1L) {
    parts <- on_all_hosts(hosts, "host_convert", model, TRUE)
  }
  parts
}
