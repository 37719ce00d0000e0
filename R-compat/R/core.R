# Calls of the compiled core, and the settings that every scan shares.

core_clus <- function(arguments) {
  .Call(C_clus, c(arguments, threads = 0, progress = as.double(interactive())))
}

run_settings <- function(n_resamples, seed, alpha, max_clusters, threads, progress) {
  if (!isTRUE(progress) && !isFALSE(progress)) {
    refuse("progress must be TRUE or FALSE, not ", shown(progress))
  }
  run <- list(
    n_resamples = whole_number(n_resamples, "n_resamples", 0, 1e8),
    alpha = fraction(alpha, "alpha"),
    threads = if (is.null(threads)) 0 else whole_number(threads, "threads", 1),
    progress = as.double(progress)
  )
  if (is.null(max_clusters)) max_clusters <- if (n_resamples > 0) .Machine$integer.max else 10
  if (is.null(seed)) seed <- sample.int(.Machine$integer.max, 1)
  run$max_clusters <- whole_number(max_clusters, "max_clusters", 1)
  run$seed <- whole_number(seed, "seed", 0, 2^53)
  run
}

as_alternative <- function(alternative) {
  # "two.sided" is how R's own tests spell it.
  if (identical(alternative, "two.sided")) return("two-sided")
  choice(alternative, "alternative", c("two-sided", "greater", "less"))
}
