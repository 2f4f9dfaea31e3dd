for (layout in all_layouts) {
  test_that(paste("random collections come back the same, or with a warning, from", layout), {
    outcomes <- vapply(1:25, round_trip, "", layout = layout)
    expect_identical(which(!outcomes %in% c("same", "warned")), integer())
    # Warning of everything would be no way to pass.
    expect_gte(mean(outcomes == "same"), 0.8)
  })
}
