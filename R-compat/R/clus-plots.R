# The plots of spatclus 1.0-3. Python's clusterscan.r loads this file too.

plotreg <- function(nomlst, m) {
  steps <- fitted_steps(nomlst, m)
  draw_steps(steps$distp, steps$segment)
}

plotclus <- function(nomlst, m, limx = c(0, 100), limy = c(0, 100), col1 = 225, rcex = 0.68, pop,
                     k = floor((m + 1) / 2)) {
  steps <- fitted_steps(nomlst, m)
  k <- whole_number(k, "k", 0, m + 1)
  lowest <- order(tapply(steps$distp, steps$segment, mean))[seq_len(k)]
  shaded <- steps[steps$segment %in% lowest, ]
  people <- on_axes(as_points(if (missing(pop)) nomlst$pop else pop, "pop"))
  if (nrow(people) == 0 || ncol(people) < 2 || !all(is.finite(people[, 1:2]))) {
    refuse("pop must have a row of finite coordinates for each point")
  }
  # A disc reaches as far as the case's share of the population does.
  share <- max(1, nrow(people) %/% nrow(nomlst$res))
  reach <- vapply(seq_len(nrow(shaded)), function(i) {
    squares <- (people[, 1] - shaded$x[i])^2 + (people[, 2] - shaded$y[i])^2
    sqrt(sort(unname(squares), partial = share)[share])
  }, 0)
  size <- one_number(rcex, "rcex") * reach
  if (is.numeric(col1)) {
    col1 <- grDevices::colors()[whole_number(col1, "col1", 1, length(grDevices::colors()))]
  }

  # No aspect ratio is set: old scripts lay this plot over maps with the same limits.
  graphics::plot(NULL, xlim = limx, ylim = limy, xlab = "x", ylab = "y")
  graphics::points(shaded$x, shaded$y, pch = 19, col = col1, cex = size)
  graphics::points(nomlst$res$x, nomlst$res$y, pch = "+")
  graphics::points(shaded$x, shaded$y, pch = 16)
  invisible()
}

# The rows of `res` that start a step, each with its segment in the model of m breaks.
fitted_steps <- function(nomlst, m) {
  if (!is.list(nomlst) || !is.data.frame(nomlst[["res"]]) || !is.list(nomlst[["bc"]])) {
    refuse("nomlst must be a result of clus() with method 1 or 3")
  }
  breaks <- nomlst$bc[[whole_number(m, "m", 1, length(nomlst$bc))]]
  steps <- utils::head(nomlst$res, -1)
  steps$segment <- segment_of_steps(nrow(steps), breaks)
  steps
}

# A break is the last step of its segment.
segment_of_steps <- function(n_steps, breaks) findInterval(seq_len(n_steps) - 1, breaks) + 1

draw_steps <- function(weighted, segment, xlab = "Order", ylab = "Weighted distance", ...) {
  graphics::plot(seq_along(weighted), weighted, xlab = xlab, ylab = ylab, ...)
  means <- stats::ave(weighted, segment)
  graphics::lines(0:length(means) + 0.5, c(means, means[length(means)]), type = "s", lwd = 2)
  invisible()
}
