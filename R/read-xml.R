# GraphML and GEXF, through xml2.

read_xml_graphs <- function(bytes, input) {
  if (length(grepRaw("<!ENTITY", bytes, fixed = TRUE)) > 0L) {
    input$fail(
      "declares XML entities, which are neither fetched nor expanded",
      "Write their text in place, and delete the DOCTYPE"
    )
  }
  # The bytes are UTF-8 by now, whatever this declares.
  declaration <- grepRaw("^[[:space:]]*<[?]xml[^>]*>", utils::head(bytes, 500L), value = TRUE)
  bytes[seq_along(declaration)] <- charToRaw(" ")
  root <- xml2::xml_root(naming_file("XML", parse_xml(bytes, input), input))
  kind <- xml2::xml_name(root)
  graphs <- children(root, "graph")
  if (!kind %in% c("graphml", "gexf") || length(graphs) == 0L) {
    input$fail(
      paste0("is XML (<", kind, ">), but holds no graph in GraphML or GEXF"), "Export it as GraphML"
    )
  }
  read <- if (kind == "gexf") source_of_gexf else source_of_graphml
  stats::setNames(lapply(graphs, read, root, input), xml2::xml_attr(graphs, "id", default = ""))
}

parse_xml <- function(bytes, input) {
  withCallingHandlers(xml2::read_xml(bytes, options = c("NOBLANKS", "NONET")), error = function(e) {
    opened <- grepRaw("<(graphml|gexf)", bytes)
    closed <- grepRaw("</(graphml|gexf)>", utils::tail(bytes, 500L))
    if (length(opened) > length(closed)) fail_truncated(input, ": its last tag is missing")
  })
}

# Follows a path of names from one element, in any namespace. The first step may go `deep`.
children <- function(element, path, deep = FALSE) {
  steps <- paste0("*[local-name()='", path, "']", collapse = "/")
  xml2::xml_find_all(element, paste0(if (deep) "descendant::", steps), ns = character())
}

# The elements at `path` below the `owners`, with the position of each one's owner.
owned <- function(graph, owners, path) {
  found <- children(graph, path, deep = TRUE)
  counts <- if (length(found) > 0L) xml2::xml_length(owners) else integer(length(owners))
  if (length(path) > 2L || sum(counts) != length(found)) {
    steps <- paste0("*[local-name()='", path[-1L], "']", collapse = "/")
    counts <- vapply(owners, xml2::xml_find_num, 0, paste0("count(", steps, ")"), ns = character())
  }
  list(elements = found, owner = rep(seq_along(owners), counts))
}

xml_booleans <- c(true = TRUE, yes = TRUE, "1" = TRUE, false = FALSE, no = FALSE, "0" = FALSE)

# `keys` has the id, name, type and default of each. Several keys of one name are one attribute.
keyed_values <- function(keys, given, n) {
  lapply(split(seq_along(keys$id), in_order_of_appearance(keys$name)), function(at) {
    key <- lapply(keys, `[`, at)
    own <- given$key %in% key$id
    values <- rep(c(stats::na.omit(key$default), NA_character_)[[1L]], n)
    values[given$owner[own]] <- given$value[own]
    if (all(key$type %in% c("int", "integer", "long", "float", "double"))) {
      numbers_if_all(values)
    } else if (all(key$type %in% "boolean")) {
      unname(xml_booleans[tolower(trimws(values))])
    } else {
      values
    }
  })
}

keys_of <- function(elements, name, type) {
  ids <- xml2::xml_attr(elements, "id")
  names <- xml2::xml_attr(elements, name)
  list(
    id = ids, name = ifelse(names %in% c("", NA), ids, names),
    type = xml2::xml_attr(elements, type),
    default = vapply(elements, \(key) xml2::xml_text(children(key, "default"))[1L], "")
  )
}

# A vector for each XML attribute that any element has. One pass, as each is slow.
xml_table <- function(elements) {
  each <- lapply(elements, xml2::xml_attrs)
  values <- unlist(each) %||% stats::setNames(character(), character())
  spread_values(rep(seq_along(each), lengths(each)), names(values), unname(values), length(each))
}

xml_column <- function(table, name, n, default = NA_character_) {
  values <- table[[name]] %||% rep(NA_character_, n)
  replace(values, is.na(values), default)
}

# Adds the nodes' ids to `parsed`, and the positions of the ends in the xml_table() of its edges.
with_xml_ends <- function(parsed, ids, edges, input) {
  ends <- lapply(c("source", "target"), xml_column, table = edges, n = length(parsed$is_arc))
  if (any(c(ids, unlist(ends)) %in% c("", NA))) {
    input$fail("has a node with an empty id, or an edge without both ends", "Give each node an id")
  }
  check_node_names(ids, length(ids), input$fail)
  if (!all(unlist(ends) %in% ids)) {
    input$remark("has edges to nodes that it does not list, which were added")
    ids <- union(ids, unlist(ends))
  }
  parsed$vertex <- lapply(parsed$vertex, `[`, seq_along(ids))
  parsed$vertex[[if (is.null(parsed$vertex[["id"]])) "id" else "node_id"]] <- ids
  c(parsed, list(n_nodes = length(ids), from = match(ends[[1L]], ids), to = match(ends[[2L]], ids)))
}

source_of_graphml <- function(graph, root, input) {
  if (length(children(graph, "hyperedge", deep = TRUE)) > 0L) {
    input$fail("has hyperedges", "Save a graph whose edges each join two nodes")
  }
  nested <- length(children(graph, "graph", deep = TRUE)) > 0L
  if (nested) input$remark("has graphs within nodes, whose nodes and edges joined the outer graph")
  all_keys <- children(root, "key")
  attributes_of <- function(kind, elements) {
    keys <- all_keys[xml2::xml_attr(all_keys, "for", default = "all") %in% c(kind, "all")]
    data <- if (kind == "graph" || nested) {
      each <- lapply(elements, children, "data")
      list(elements = unlist(each, FALSE), owner = rep(seq_along(each), lengths(each)))
    } else {
      owned(graph, elements, c(kind, "data"))
    }
    keyed_values(keys_of(keys, "attr.name", "attr.type"), list(
      owner = data$owner, key = vapply(data$elements, xml2::xml_attr, "", "key"),
      value = vapply(data$elements, xml2::xml_text, "")
    ), length(elements))
  }
  nodes <- children(graph, "node", deep = TRUE)
  edges <- children(graph, "edge", deep = TRUE)
  directed <- xml2::xml_attr(graph, "edgedefault", default = "directed") != "undirected"
  edge <- attributes_of("edge", edges)
  own <- xml_table(edges)
  parsed <- list(
    vertex = attributes_of("node", nodes), graph = attributes_of("graph", list(graph)),
    edge = c(edge, own[names(own) %in% setdiff("id", names(edge))]), directed = directed,
    is_arc = xml_column(own, "directed", length(edges), tolower(directed)) %in% c("true", "1")
  )
  parsed <- with_xml_ends(parsed, xml2::xml_attr(nodes, "id"), own, input)
  source_of_parsed(parsed, c("name", "id", "node_id"), input)
}

source_of_gexf <- function(graph, root, input) {
  if (length(children(graph, c("nodes", "node", "nodes"))) > 0L) {
    input$fail("has nodes within nodes", "Export it from Gephi without the hierarchy")
  }
  if (xml2::xml_attr(graph, "mode", default = "") == "dynamic") {
    input$remark("changes over time, so all its edges were kept, and each attribute's last value")
  }
  attributes_of <- function(kind, elements, own) {
    keys <- children(graph, c("attributes", "attribute"))
    keys <- keys[vapply(keys, \(key) xml2::xml_attr(xml2::xml_parent(key), "class") %in% kind, NA)]
    data <- owned(graph, elements, c(kind, "attvalues", "attvalue"))
    key <- xml2::xml_attr(data$elements, "for")
    values <- keyed_values(keys_of(keys, "title", "type"), list(
      owner = data$owner, key = ifelse(is.na(key), xml2::xml_attr(data$elements, "id"), key),
      value = xml2::xml_attr(data$elements, "value")
    ), length(elements))
    values <- c(own[names(own) %in% c("label", "weight", "kind", "start", "end")], values)
    stats::setNames(values, make.unique(as.character(names(values))))
  }
  nodes <- children(graph, c("nodes", "node"))
  edges <- children(graph, c("edges", "edge"))
  own <- xml_table(edges)
  usual <- xml2::xml_attr(graph, "defaultedgetype", default = "undirected")
  parsed <- list(
    vertex = attributes_of("node", nodes, xml_table(nodes)),
    edge = attributes_of("edge", edges, own),
    directed = usual == "directed",
    is_arc = xml_column(own, "type", length(edges), usual) == "directed"
  )
  parsed <- with_xml_ends(parsed, xml2::xml_attr(nodes, "id"), own, input)
  source_of_parsed(parsed, c("label", "id", "node_id"), input)
}
