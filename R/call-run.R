# How one call runs in the core: its threads, its seed and its progress bar.

max_threads <- 1024L

# The bar closes when `frame` exits. Work that needs no seed leaves R's generator alone.
new_run <- function(threads = NULL, progress = FALSE, seeded = TRUE, frame = rlang::caller_env()) {
  if (is.null(threads)) {
    threads <- getOption("jointsbm.threads", 2L)
  }
  threads <- check_whole(threads, max = max_threads, call = frame)
  check_flag(progress, call = frame)
  list(
    threads = threads,
    seed = if (seeded) draw_seed() else 0,
    report = if (progress) progress_reporter(frame)
  )
}

draw_seed <- function() {
  sum(floor(stats::runif(2L) * 2^26) * c(1, 2^26))
}

random_state <- function() {
  if (is.null(globalenv()[[".Random.seed"]])) stats::runif(1L)
  globalenv()[[".Random.seed"]]
}

# Leaves R's generator as it was before `code`.
keeping_seed <- function(code) {
  before <- random_state()
  on.exit(assign(".Random.seed", before, globalenv())) # nolint: object_name_linter.
  code
}

progress_reporter <- function(frame) {
  bar <- NULL
  started <- proc.time()[["elapsed"]]
  function(stage, done, total) {
    if (proc.time()[["elapsed"]] - started < getOption("cli.progress_show_after", 2)) {
      return(invisible())
    }
    if (is.null(bar)) {
      bar <<- cli::cli_progress_bar(
        total = 100, auto_terminate = FALSE, .envir = frame,
        format = "{cli::pb_spin} {cli::pb_status} {cli::pb_bar} {cli::pb_elapsed}"
      )
    }
    percent <- min(99, 100 * done / max(total, 1))
    cli::cli_progress_update(id = bar, set = percent, status = stage, force = TRUE, .envir = frame)
  }
}

# For fits on behalf of a call that reports on the input itself.
quietly <- function(code) {
  suppressMessages(suppressWarnings(code, classes = "jointsbm_input_warning"))
}
