# Time one method of HDSpatialScan on the files that hdspatialscan.py left in the working folder.
# Arguments: library, method, replicates, then the data's extents (sites, [times,] [variables]).
# Writes result.txt: the best index, the fixed seconds, the seconds per replicate, the sites from 1.

arguments <- commandArgs(trailingOnly = TRUE)
.libPaths(c(arguments[1], .libPaths()))
method <- arguments[2]
n_resamples <- as.integer(arguments[3])
shape <- as.integer(arguments[-(1:3)])
peer <- loadNamespace("HDSpatialScan", lib.loc = .libPaths())
pbapply::pboptions(type = "none")

lonlat <- matrix(readBin("lonlat.bin", "double", 2 * shape[1]), ncol = 2)
numbers <- array(readBin("data.bin", "double", prod(shape)), shape)
data <- switch(length(shape),
  as.vector(numbers),
  numbers,
  lapply(seq_len(shape[1]), function(site) t(numbers[site, , ]))
)

cpu <- function() sum(proc.time()[c("user.self", "sys.self")])
seen <- new.env()
watch <- function(name, ...) trace(name, ..., where = peer, print = FALSE)

# Add up the time spent in one of the package's functions, in seen[[name]].
clock <- function(name) {
  watch(name,
    tracer = quote(seen$start <- cpu()),
    exit = bquote(seen[[.(name)]] <- seen[[.(name)]] + cpu() - seen$start)
  )
}
clock("InitScan")
clock("pblapply")

# The result holds no statistic, and no cluster unless it is significant: take both from the
# arguments of the last step.
watch("FinScan", tracer = quote({
  best <- if (maximize) which.max(index) else which.min(index)
  seen$index <- index[best]
  seen$sites <- which(matrix_clusters[, best] == 1)
}))

timed_scan <- function(replicates) {
  seen$InitScan <- seen$pblapply <- 0
  set.seed(1)
  gc()
  start <- cpu()
  peer$SpatialScan(method, data, lonlat, "WGS84", MC = replicates, nbCPU = 1)
  list(whole = cpu() - start, windows = seen$InitScan, loop = seen$pblapply)
}

long <- timed_scan(n_resamples)
if (long$loop > 0) {
  per_replicate <- long$loop / n_resamples
} else {
  # No loop to time, so compare with a shorter call. Listing the windows would only add noise.
  short <- timed_scan(1)
  per_replicate <- (long$whole - long$windows - (short$whole - short$windows)) / (n_resamples - 1)
}
fixed <- long$whole - n_resamples * per_replicate
writeLines(sprintf("%.17g", c(seen$index, fixed, per_replicate, seen$sites)), "result.txt")
