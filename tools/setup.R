# Installs what is missing, and then jointsbm. Sourced by the other scripts, from the repository's
# root. As root on Debian or Ubuntu it takes the system's built packages; otherwise it compiles
# CRAN's into the user's library.

declared <- function(fields) {
  entries <- unlist(strsplit(stats::na.omit(c(read.dcf("DESCRIPTION", fields))), ","))
  versions <- ifelse(grepl(">=", entries), sub(".*>= *([0-9.]+).*", "\\1", entries), "0.0")
  stats::setNames(versions, trimws(sub("\\(.*", "", entries)))
}

lacking <- function(wanted) {
  is_there <- function(name) {
    nzchar(system.file(package = name)) && utils::packageVersion(name) >= wanted[[name]]
  }
  Filter(Negate(is_there), names(wanted))
}

can_use_apt <- function() {
  Sys.info()[["effective_user"]] == "root" && nzchar(Sys.which("apt-get")) &&
    startsWith(R.home(), "/usr/lib/R")
}

install_with_apt <- function(packages) {
  system2("apt-get", c("update", "-qq"))
  offered <- system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE)
  wanted <- intersect(paste0("r-cran-", tolower(packages)), offered)
  system2("apt-get", c("install", "-y", "-qq", "--no-install-recommends", wanted),
    env = "DEBIAN_FRONTEND=noninteractive", stdout = FALSE
  )
}

use_writable_library <- function() {
  if (file.access(.libPaths()[[1L]], 2L) != 0L) {
    own <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1L]][[1L]])
    dir.create(own, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(own, .libPaths()))
  }
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) {
    Sys.setenv(MAKEFLAGS = paste0("-j", min(parallel::detectCores(), 4L, na.rm = TRUE)))
  }
}

install_missing <- function(wanted, optional = character()) {
  use_writable_library()
  everything <- c(wanted, optional[setdiff(names(optional), names(wanted))])
  if (length(lacking(everything)) > 0L && can_use_apt()) {
    install_with_apt(lacking(everything))
  }
  if (length(lacking(everything)) > 0L) {
    if ("@CRAN@" %in% getOption("repos")) utils::chooseCRANmirror(ind = 1L, local.only = TRUE)
    utils::install.packages(lacking(everything))
  }
  if (length(lacking(wanted)) > 0L) {
    stop("Could not install ", toString(lacking(wanted)), "; see the log above.", call. = FALSE)
  }
}

# `suggests` names suggested packages that are needed, and `optional` those that may fail.
install_jointsbm <- function(suggests = character(), optional = character()) {
  suggested <- declared("Suggests")
  install_missing(c(declared(c("Imports", "LinkingTo")), suggested[suggests]), suggested[optional])
  message("Compiling jointsbm, which takes a minute or two.")
  log <- tempfile()
  arguments <- c("CMD", "INSTALL", "--preclean", "--clean", "-l", shQuote(.libPaths()[[1L]]), ".")
  if (system2(file.path(R.home("bin"), "R"), arguments, stdout = log, stderr = log) != 0L) {
    writeLines(utils::tail(readLines(log), 40L))
    stop("Could not install jointsbm. It needs a C++17 compiler.", call. = FALSE)
  }
}
