# Plots of a scan's result.

# Okabe and Ito's colours, which colour-blind readers can tell apart.
cluster_colours <- c("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
cluster_symbols <- c(16, 17, 15, 18, 8)

plot.clusterscan <- function(x, which = "map", ...) {
  views <- list(map = draw_map, null = draw_null)
  if (!is.null(x$trajectory)) views$trajectory <- draw_trajectory
  views[[choice(which, "which", names(views))]](x, ...)
  invisible(x)
}

draw_map <- function(result, xlab = NULL, ylab = NULL, asp = NULL, main = NULL, ...) {
  points <- result$coords
  on_line <- ncol(points) == 1
  if (on_line) points <- cbind(points, 0)
  if (is.null(asp)) {
    # A degree of longitude shrinks with the cosine of the latitude.
    latitude <- if (result$metric == "euclidean") 0 else mean(range(points[, 2]))
    asp <- 1 / max(cospi(latitude / 180), 0.05)
  }
  graphics::plot(
    points[, 1], points[, 2], type = "n", asp = asp,
    xlab = if (is.null(xlab)) colnames(points)[1] else xlab,
    ylab = if (is.null(ylab)) colnames(points)[2] else ylab,
    main = if (is.null(main)) paste(result$method, "scan") else main, ...
  )

  clusters <- result$clusters
  titles <- sprintf("Cluster %d", seq_along(clusters))
  if (length(clusters) == 0 && !is.null(result$most_likely)) {
    clusters <- list(result$most_likely)
    titles <- "Most likely, not significant"
  }
  members <- lapply(clusters, `[[`, "sites")
  graphics::points(points[setdiff(seq_len(nrow(points)), unlist(members)), 1:2, drop = FALSE],
                   col = "grey55", cex = 0.7)
  if (length(clusters) == 0) return(invisible())
  colours <- rep_len(cluster_colours, length(clusters))
  symbols <- rep_len(cluster_symbols, length(clusters))
  for (i in seq_along(clusters)) {
    graphics::points(points[members[[i]], 1:2, drop = FALSE], col = colours[i], pch = symbols[i])
  }
  pvalues <- vapply(clusters, `[[`, 0, "pvalue")
  titles <- paste0(titles, ifelse(is.na(pvalues), "", paste(", p =", signif(pvalues, 2))))
  graphics::legend(emptiest_corner(points, unlist(members)), legend = utils::head(titles, 10),
                   col = colours, pch = symbols, bg = "#FFFFFFCC", box.col = "grey80", cex = 0.8)
}

# The corner that lies farthest from the clusters, so that the legend does not hide them.
emptiest_corner <- function(points, members) {
  x <- graphics::grconvertX(points[members, 1], "user", "npc")
  y <- graphics::grconvertY(points[members, 2], "user", "npc")
  corners <- list(topright = c(1, 1), topleft = c(0, 1),
                  bottomright = c(1, 0), bottomleft = c(0, 0))
  names(which.max(vapply(corners, function(at) min((x - at[1])^2 + (y - at[2])^2), 0)))
}

draw_null <- function(result, xlab = result$statistic_name, ylab = "Replicates",
                      main = "Null distribution", xlim = NULL, ...) {
  null <- result$null_distribution[is.finite(result$null_distribution)]
  if (length(null) == 0) refuse("there is no null distribution to plot: scan with n_resamples > 0")
  bins <- graphics::hist(null, breaks = 30, plot = FALSE)
  if (is.null(xlim)) xlim <- range(bins$breaks, result$statistic, finite = TRUE)
  graphics::plot(bins, xlim = xlim, xlab = xlab, ylab = ylab, main = main, ...)
  observed <- min(result$statistic, graphics::par("usr")[2])
  graphics::abline(v = observed, col = cluster_colours[1], lwd = 2)
  graphics::mtext("observed", at = observed, col = cluster_colours[1], cex = 0.8)
}

draw_trajectory <- function(result, ...) {
  weighted <- utils::head(result$trajectory$weighted, -1)
  draw_steps(weighted, segment_of_steps(length(weighted), result$breaks), ...)
}
