# Delimited text. read-layout.R decides what the table is.

read_table <- function(bytes, input) {
  job <- input$job
  prepared <- function(bytes) {
    grid <- text_grid(bytes, input)
    if (job$extension == "adjlist") grid$layout <- "nominations"
    graph_grid(grid, input)
  }
  long <- if (length(bytes) > 4 * least_long_rows) read_long_text(bytes, prepared, input)
  if (!is.null(long)) {
    return(long)
  }
  grid <- prepared(bytes)
  if (!lists_files(grid, job$path)) {
    return(sources_of_grid(grid, job$name, input))
  }
  if (job$alone) input$fail("is a list of files, and no graph", "Give the folder that holds them")
  input$remark("skipped, as a list of other files")
  list()
}

# As muxViz's configuration does.
lists_files <- function(grid, path) {
  first <- grid$texts[[grid$cells[[1L]]]]
  grepl(".", first, fixed = TRUE) && tools::file_ext(first) %in% graph_extensions &&
    file.exists(file.path(dirname(path), sub(".*[/\\\\]", "", first)))
}
