# The values in a grid's cells.

# NA where the text is not a number.
numbers_of <- function(texts, decimal) {
  parse_numbers(as.character(texts), decimal %||% ".,")
}

missing_texts <- c("NA", "NaN", "nan", "NAN", "-nan", "N/A", "n/a", "#N/A")

logical_texts <- c("FALSE" = 0, "TRUE" = 1, "False" = 0, "True" = 1)

# These four give a value for each of a grid's texts.
values_of <- function(grid) {
  at <- match(grid$texts, names(logical_texts))
  replace(grid$numbers, !is.na(at), logical_texts[at[!is.na(at)]])
}

is_value <- function(grid) {
  !is.na(grid$numbers) | grid$texts %in% c("", missing_texts, names(logical_texts))
}

# What may stand in a matrix: a value, or a mark for a cell that has none.
is_entry <- function(grid) {
  is_value(grid) | grid$texts %in% c("-", "--", "\u2013", "\u2014", ".", "*", "x", "X")
}

is_id <- function(grid) {
  !grid$texts %in% c("", missing_texts)
}

place_of <- function(grid, line) {
  paste(if (is.null(grid$frame)) "on line" else "in row", line)
}

# The weights in `cells`, which lie on `lines`. An empty cell has the value `blank`, if any.
weights_of <- function(grid, cells, lines, input, blank = NULL) {
  used <- tabulate(cells, length(grid$texts)) > 0L
  values <- values_of(grid)
  if (!is.null(blank)) values[[1L]] <- blank
  refuse <- function(bad, problem, remedy) {
    if (any(used & bad)) {
      at <- which(bad[cells])[[1L]]
      line <- lines[[(at - 1L) %% length(lines) + 1L]]
      input$fail(
        paste0("has ", quoted(grid$texts[[cells[[at]]]]), " ", place_of(grid, line), ", ", problem),
        remedy
      )
    }
  }
  refuse(
    is.na(values) & !grid$texts %in% c(missing_texts, if (!is.null(blank)) ""),
    "where a number should be",
    "Mend it (NA marks an unobserved pair), or set `layout`, `header`, `columns` or `decimal`"
  )
  refuse(
    abs(values) > 1e12 & !is.na(values), "a weight that is infinite or above 1e12",
    "Make it a finite count"
  )
  if (is.null(input$options$decimal)) check_marks(grid$texts[used & !is.na(values)], input)
  values[cells]
}

check_marks <- function(texts, input) {
  commas <- grep(",", texts, fixed = TRUE, value = TRUE)
  if (length(commas) > 0L && any(grepl(".", texts, fixed = TRUE))) {
    input$fail(
      paste("has numbers with points, and with commas such as", quoted(commas[[1L]])),
      "Save them with one decimal mark, and none for thousands"
    )
  }
  if (length(commas) > 0L && all(grepl("^[1-9][0-9]{0,2},[0-9]{3}$", commas))) {
    input$doubt("took commas in numbers as decimal marks, not thousands; set `decimal` if so")
  }
}

column_values <- function(table, at) {
  if (!is.null(table$frame)) {
    return(as_attribute(table$frame[[at]]))
  }
  if (isTRUE(table$uncoded[at])) table$cells[, at] else typed_cells(table, table$cells[, at])
}

column_weights <- function(table, at, input, blank = NULL) {
  values <- table$cells[, at]
  if (!isTRUE(table$uncoded[at])) {
    return(weights_of(table, values, table$lines, input, blank))
  }
  require_regular(is.numeric(values) && max(abs(values), 0, na.rm = TRUE) <= 1e12, input)
  as.double(values)
}

# The texts in some columns, joined as graph_groups() joins them.
column_keys <- function(table, at) {
  do.call(paste, c(lapply(at, \(own) as.character(column_factor(table, own))), sep = "_"))
}

# Stata's and SPSS's labels stand for their numbers.
column_factor <- function(table, at) {
  own <- table$frame[[at]]
  if (is.factor(own)) {
    return(droplevels(own))
  }
  if (inherits(own, "haven_labelled")) {
    return(in_order_of_appearance(as_ids(as_attribute(own))))
  }
  codes <- in_order_of_appearance(table$cells[, at])
  structure(codes, levels = table$texts[levels(codes)])
}

in_order_of_appearance <- function(values) {
  structure(match(values, unique(values)), levels = unique(values), class = "factor")
}

# Numbers, unless that would lose a leading zero or a digit. If the grid is `dated`, dates too.
typed_cells <- function(grid, cells) {
  used <- tabulate(cells, length(grid$texts)) > 0L & !grid$texts %in% c("", missing_texts)
  texts <- grid$texts[used]
  numbers <- grid$numbers
  if (!all_digits(texts)) numbers[used] <- with_thousands(texts, numbers[used])
  if (!anyNA(numbers[used]) && !would_lose_digits(texts)) {
    return(integers_if_all(numbers[used])[replace(cumsum(used), !used, NA)[cells]])
  }
  times <- if (isTRUE(grid$dated)) parse_times(texts, "UTC") else NA
  if (anyNA(times)) {
    replace(grid$texts, grid$texts %in% c("", "NA", "n/a"), NA)[cells]
  } else {
    times[match(cells, which(used))]
  }
}

integers_if_all <- function(numbers) {
  whole <- all(numbers == trunc(numbers), abs(numbers) < 2^31 - 1, na.rm = TRUE)
  if (whole) as.integer(numbers) else replace(numbers, is.na(numbers), NA)
}

# Beside a decimal point, a comma can only mark thousands.
with_thousands <- function(texts, numbers) {
  if (!any(grepl(",", texts, fixed = TRUE)) || !any(grepl(".", texts, fixed = TRUE))) {
    return(numbers)
  }
  grouped <- grepl("^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+([.][0-9]*)?$", texts)
  numbers_of(ifelse(grouped, gsub(",", "", texts, fixed = TRUE), texts), ".")
}

typed_texts <- function(texts) {
  grid <- grid_of_cells(cbind(texts))
  typed_cells(c(grid, list(numbers = numbers_of(grid$texts, "."), dated = TRUE)), grid$cells)
}

would_lose_digits <- function(texts) {
  sizes <- nchar(texts, "bytes")
  odd <- texts[sizes >= 16L | (sizes > 1L & startsWith(texts, "0"))]
  length(odd) > 0L && any(grepl("^0[0-9]|^[0-9]{16,}$", odd))
}
