# GEXF, which read-format-xml.R opens.

source_of_gexf <- function(graph, input) {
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
    keys <- keys_of(keys, "title", "type")
    values <- keyed_values(keys, list(
      owner = data$owner, key = ifelse(is.na(key), xml2::xml_attr(data$elements, "id"), key),
      value = xml2::xml_attr(data$elements, "value")
    ), length(elements))
    own <- own[names(own) %in% c("label", "weight", "kind", "start", "end", "timestamp")]
    # A weight that changes is declared as an attribute, and outranks the edge's own.
    changing <- which(names(values) %in% keys$name[keys$id %in% "weight" & kind == "edge"])
    if (length(changing) == 1L) {
      fixed <- numbers_if_all(xml_column(own, "weight", length(elements)))
      own$weight <- ifelse(is.na(values[[changing]]), fixed, values[[changing]])
      values <- values[-changing]
    }
    beside(own, values)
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
