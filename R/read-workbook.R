# Excel workbooks, through readxl. Each sheet that is not empty is a table, or else notes.

is_old_excel <- function(bytes) {
  starts_with(bytes, c(0xd0, 0xcf, 0x11, 0xe0))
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
  sheets <- parse_as("Excel", bytes, read_sheets, input, if (is_zip(bytes)) ".xlsx" else ".xls")
  grids <- lapply(Filter(\(cells) !all(is.na(cells)), sheets), grid_of_sheet)
  if (length(grids) == 0L) input$fail("is empty", "Fill it, or move it out of the folder")
  grids
}

grid_of_sheet <- function(cells) {
  cells[] <- trimws(replace(cells, is.na(cells), ""), whitespace = "[\\h\\v]")
  rows <- which(rowSums(cells != "") > 0L)
  cells <- cells[rows, min(which(colSums(cells != "") > 0L)):ncol(cells), drop = FALSE]
  grid_of_cells(cells, unname(rows))
}

has_named_ends <- function(grid) {
  top <- utils::head(seq_along(grid$widths), 10L)
  any(vapply(top, \(row) !is.null(find_ends(grid$texts[row_cells(grid, row)])), NA))
}

# Lines of prose, or a sheet that says it is notes and has no ends.
is_notes <- function(grid, name) {
  filled <- colSums(matrix(grid$cells != 1L, grid$widths[[1L]]))
  is_prose <- grepl("(\\S+\\s+){4}", grid$texts[grid$cells[grid$cells != 1L]], perl = TRUE)
  named <- grepl("^(readme|notes?|about|info|codebook|legend|descr|instruc|contents)", name)
  !has_named_ends(grid) && any(named, mean(filled > 1L) < 0.3, mean(is_prose) > 0.25)
}

read_workbook <- function(bytes, name, input) {
  reader <- input$options
  grids <- sheet_grids(bytes, input)
  inputs <- lapply(paste0(input$label, ", sheet ", names(grids)), new_input, reader = reader)
  roles <- sheet_roles(grids)
  for (notes in inputs[roles == "notes"]) notes$remark("skipped, as notes and not a table")
  own <- roles == "graph"
  sources <- do.call(c, unname(Map(function(grid, name, input) {
    sources_of_grid(graph_grid(grid, input), name, input)
  }, grids[own], if (sum(own) == 1L) name else names(grids)[own], inputs[own])))
  if (length(grids) == 1L) {
    return(sources)
  }
  sources <- settle_tables(as.list(sources), reader)
  if (!is_long(sources)) names(sources) <- name
  for (at in which(roles == "nodes")) {
    nodes <- node_table_of_grid(headed_grid(grids[[at]], inputs[[at]]), sources, inputs[[at]])
    sources <- add_nodes(sources, nodes, TRUE, reader)
    report_unused_nodes(nodes, sources)
  }
  for (at in which(roles == "graphs")) {
    sources <- add_graph_table(sources, headed_grid(grids[[at]], inputs[[at]]), TRUE, inputs[[at]])
  }
  sources
}

sheet_roles <- function(grids) {
  names <- bare_names(names(grids))
  roles <- ifelse(mapply(is_notes, grids, names), "notes", "graph")
  roles[names %in% node_table_names] <- "nodes"
  roles[names %in% graph_table_names & !vapply(grids, has_named_ends, NA)] <- "graphs"
  if (any(roles == "graph")) roles else rep("graph", length(roles))
}
