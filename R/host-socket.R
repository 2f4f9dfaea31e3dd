# The messages of a socket cluster, in parallel's own format.
#
# parallel writes a message in pieces of 4 kB. TCP holds the second piece back until the first is
# acknowledged, which the other end puts off for 40 ms or more. One write has no such wait.

relay_rounds <- bare_function("function(job) asNamespace('jointsbm')$serve_rounds(job)")

is_socket_node <- function(node) {
  inherits(node, c("SOCKnode", "SOCK0node")) && inherits(node$con, "sockconn")
}

send_whole <- function(node, message, xdr) {
  writeBin(serialize(message, NULL, xdr = xdr), node$con)
}

send_job <- function(node, job) {
  is_round <- job$step == "host_answer"
  call <- list(fun = if (is_round) relay_rounds else relay_step, args = list(job), return = TRUE)
  message <- list(type = "EXEC", data = call, tag = if (is_round) "jointsbm_round")
  # Large graphs are not worth a copy in memory.
  if (is_round || utils::object.size(message) < 2^24) {
    send_whole(node, message, job$xdr)
  } else {
    serialize(message, node$con, xdr = job$xdr)
  }
}

exchange_on_sockets <- function(cluster, jobs) {
  for (worker in seq_along(jobs)) send_job(cluster[[worker]], jobs[[worker]])
  lapply(seq_along(jobs), function(worker) unserialize(cluster[[worker]]$con)$value)
}

# Sends each worker a last job, and drops all that comes before its reply: a worker that the
# interrupt also reached owes nothing else. Says whether every worker replied in time.
settle_sockets <- function(cluster, jobs, seconds = 0.8) {
  deadline <- proc.time()[["elapsed"]] + seconds
  await_reply <- function(node, job) {
    repeat {
      left <- max(deadline - proc.time()[["elapsed"]], 0)
      if (!socketSelect(list(node$con), timeout = left)) stop("No reply.")
      if (answers_job(unserialize(node$con)$value, job)) break
    }
  }
  succeeds <- function(action) {
    vapply(seq_along(jobs), function(worker) {
      !inherits(try(action(cluster[[worker]], jobs[[worker]]), silent = TRUE), "try-error")
    }, NA)
  }
  sent <- succeeds(send_job)
  all(sent & succeeds(await_reply))
}
