# GraphML, which read-format-xml.R opens.

source_of_graphml <- function(graph, root, by_igraph, input) {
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
    by_igraph = by_igraph,
    is_arc = xml_column(own, "directed", length(edges), tolower(directed)) %in% c("true", "1")
  )
  parsed <- with_xml_ends(parsed, xml2::xml_attr(nodes, "id"), own, input)
  source_of_parsed(parsed, c("name", "id", "node_id"), input)
}
