# What runs in a worker of a cluster.

# The host of each fit that it is serving: one fit's `init` may run another.
worker_hosts <- new.env(parent = emptyenv())

# Errors and messages go back as values, so that the caller can show them whole.
serve_step <- function(job) {
  is_mine <- identical(job$address$process, list(c(Sys.getpid(), tempdir())))
  if (!is_mine && job$step != "host_close") {
    return(NULL)
  }
  fit <- job$address$fit
  host <- worker_hosts[[fit]] %||% new.env(parent = emptyenv())
  worker_hosts[[fit]] <- host
  messages <- list()
  keep <- function(message) {
    messages[[length(messages) + 1L]] <<- conditionMessage(message)
    tryInvokeRestart(if (inherits(message, "warning")) "muffleWarning" else "muffleMessage")
  }
  reply <- tryCatch(
    withCallingHandlers(
      list(value = do.call(job$step, c(list(host), job$arguments), quote = TRUE)),
      message = keep, warning = keep
    ),
    error = function(error) list(error = conditionMessage(error), class = class(error))
  )
  if (length(host) == 0L) {
    rm(list = fit, envir = worker_hosts)
  }
  c(reply, list(address = job$address, messages = messages))
}

# Answers the search's rounds on the worker's own socket, each in one write (see R/host-socket.R).
# The first call of another kind ends that, and is answered through parallel as usual.
serve_rounds <- function(job) {
  master <- dynGet("master", NULL)
  if (!is_socket_node(master)) {
    return(serve_step(job))
  }
  repeat {
    send_whole(master, list(value = serve_step(job)), job$xdr)
    call <- unserialize(master$con)
    if (!identical(call$tag, "jointsbm_round")) {
      return(do.call(call$data$fun, call$data$args, quote = TRUE))
    }
    job <- call$data$args[[1L]]
  }
}
