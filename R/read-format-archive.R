# Zip archives. One file alone is that file, and several are a folder.

is_zip <- function(bytes) {
  starts_with(bytes, c(0x50, 0x4b, 3, 4))
}

zip_members <- function(path, input) {
  members <- tryCatch(utils::unzip(path, list = TRUE), error = \(error) fail_truncated(input))
  check_limit(sum(members$Length), "bytes", input)
  members[!grepl("/$|^__MACOSX/|(^|/)\\.DS_Store$", members$Name, useBytes = TRUE), ]
}

# R's files are packed again inside, so they are unpacked as a folder's are.
is_lone_file <- function(members) {
  length(members) == 1L && !grepl("\\.(rds|rda|rdata|gz|bz2|xz)$", members, ignore.case = TRUE)
}

read_archive <- function(bytes, input) {
  job <- input$job
  reader <- input$options
  if (isTRUE(reader$in_archive)) {
    input$fail("is an archive within an archive", "Unzip the outer one")
  }
  members <- zip_members(job$path, input)
  folder <- tempfile()
  dir.create(folder)
  reader$in_archive <- TRUE
  on.exit({
    unlink(folder, recursive = TRUE)
    reader$in_archive <- FALSE
  })
  # Paths are never followed, so nothing is written outside the folder.
  paths <- iconv(members$Name, "UTF-8", "UTF-8", sub = "_")
  names <- sub(".*[/\\\\]", "", paths)
  if (anyDuplicated(tolower(names))) names <- make.unique(gsub("[/\\\\]", "_", paths))
  size <- 0
  for (at in which(!startsWith(names, "."))) {
    bytes <- drain(unz(job$path, members$Name[[at]]), input)
    size <- check_limit(size + length(bytes), "bytes", input)
    writeBin(bytes, file.path(folder, chartr(":", "_", names[[at]])))
  }
  plan <- plan_files(folder, NULL, reader$call, shown = job$label)
  if (job$extension == "npz") read_numpy_archive(plan, input) else read_files(plan, reader)
}
