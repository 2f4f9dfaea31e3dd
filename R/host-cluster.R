# Talks to the workers of a cluster, through the parallel package alone.

# In a worker, the host of the fit that it is serving.
worker_host <- new.env(parent = emptyenv())

# Runs in a worker. Errors and messages go back as values, so that the caller can show them whole.
serve_step <- function(job) {
  messages <- list()
  keep <- function(message) {
    messages[[length(messages) + 1L]] <<- conditionMessage(message)
    tryInvokeRestart(if (inherits(message, "warning")) "muffleWarning" else "muffleMessage")
  }
  reply <- tryCatch(
    withCallingHandlers(
      list(value = do.call(job$step, c(list(worker_host), job$arguments), quote = TRUE)),
      message = keep, warning = keep
    ),
    error = function(error) list(error = conditionMessage(error), class = class(error))
  )
  c(reply, list(round = job$round, messages = messages))
}

# Functions travel with every call, so these two are bare and small.
bare_function <- function(code) {
  eval(str2lang(code), baseenv())
}

on_workers <- function(hosts, step, arguments) {
  hosts$round <- hosts$round + 1
  round <- c(hosts$run$seed, hosts$round)
  jobs <- lapply(arguments, function(own) list(step = step, arguments = own, round = round))
  relay <- bare_function("function(job) asNamespace('jointsbm')$serve_step(job)")
  replies <- talk_to_cluster(hosts, parallel::clusterApply(hosts$cluster, jobs, relay))
  in_step <- vapply(replies, function(reply) is.list(reply) && identical(reply$round, round), NA)
  if (!all(in_step)) {
    abort_cluster(hosts, NULL)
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
  hosts$in_step <- FALSE
  replies <- tryCatch(exchange, error = function(error) abort_cluster(hosts, error))
  hosts$in_step <- TRUE
  replies
}

abort_cluster <- function(hosts, parent) {
  hosts$in_step <- FALSE
  cli::cli_abort(
    c(
      "A worker of {.arg cluster} has died, or is out of step after an interrupted call.",
      i = "Make a new cluster.",
      i = if (!is.null(hosts$parameters)) {
        "To resume, give this error's {.field parameters} as {.arg init}; at the console that is
         {.code init = rlang::last_error()$parameters}."
      }
    ),
    class = "jointsbm_cluster_error", parameters = hosts$parameters, parent = parent,
    call = hosts$call
  )
}

check_workers <- function(hosts) {
  probe <- bare_function("function() {
    version <- if (requireNamespace('jointsbm', quietly = TRUE)) getNamespaceVersion('jointsbm')
    list(version = version, process = c(Sys.info()[['nodename']], Sys.getpid(), tempdir()))
  }")
  found <- talk_to_cluster(hosts, parallel::clusterCall(hosts$cluster, probe))
  if (!all(vapply(found, function(one) identical(names(one), c("version", "process")), NA))) {
    abort_cluster(hosts, NULL)
  }
  if (anyDuplicated(lapply(found, `[[`, "process"))) {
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
