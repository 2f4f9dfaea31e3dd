# Excel workbooks, through readxl. Each sheet that is not empty is a table.

is_workbook <- function(bytes) {
  starts_with(bytes, c(0x50, 0x4b, 3, 4)) || starts_with(bytes, c(0xd0, 0xcf, 0x11, 0xe0))
}

# Calls `read` on a temporary file that holds `bytes`.
from_file <- function(bytes, read, extension = "") {
  path <- tempfile(fileext = extension)
  on.exit(unlink(path))
  writeBin(bytes, path)
  read(path)
}

sheet_grids <- function(bytes, input) {
  rlang::check_installed("readxl", "to read Excel workbooks.", call = input$options$call)
  read_sheets <- function(path) {
    lapply(rlang::set_names(readxl::excel_sheets(path)), function(sheet) {
      as.matrix(readxl::read_excel(
        path, sheet,
        range = readxl::cell_limits(c(1L, 1L), c(NA, NA)), col_names = FALSE, col_types = "text",
        .name_repair = "minimal"
      ))
    })
  }
  sheets <- tryCatch(
    from_file(bytes, read_sheets, if (bytes[[1L]] == 0x50) ".xlsx" else ".xls"),
    error = \(error) fail_truncated(input)
  )
  grids <- lapply(Filter(\(cells) !all(is.na(cells)), sheets), grid_of_cells)
  if (length(grids) == 0L) input$fail("is empty", "Fill it, or move it out of the folder")
  grids
}

grid_of_cells <- function(cells) {
  cells[] <- trimws(replace(cells, is.na(cells), ""), whitespace = "[\\h\\v]")
  rows <- which(rowSums(cells != "") > 0L)
  cells <- cells[rows, min(which(colSums(cells != "") > 0L)):ncol(cells), drop = FALSE]
  texts <- unique(c("", cells))
  list(
    texts = texts, cells = match(t(cells), texts), widths = rep(ncol(cells), length(rows)),
    lines = unname(rows), comments = character()
  )
}

read_workbook <- function(bytes, name, input) {
  grids <- sheet_grids(bytes, input)
  inputs <- lapply(paste0(input$label, ", sheet ", names(grids)), new_input, reader = input$options)
  of_nodes <- Position(
    \(sheet) sheet %in% c("nodes", "vertices"), bare_names(names(grids)), nomatch = 0L
  )
  of_edges <- setdiff(seq_along(grids), of_nodes)
  graph_names <- if (length(of_edges) == 1L) name else names(grids)[of_edges]
  sources <- do.call(
    c, unname(Map(sources_of_grid, grids[of_edges], graph_names, inputs[of_edges]))
  )
  nodes <- if (of_nodes > 0L) node_table_of_grid(grids[[of_nodes]], inputs[[of_nodes]])
  sources <- add_nodes(as.list(sources), nodes, TRUE, input$options)
  report_unused_nodes(nodes, sources)
  sources
}
