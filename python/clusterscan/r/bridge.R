# The R side of the bridge. The other R files here are links to those of the R package.

# rpy2 turns a Python exception into NULL, so python_clus() returns what happened instead.
core_clus <- function(arguments) {
  found <- python_clus(arguments)
  if (is.null(found) || !is.null(found[["interrupt"]])) {
    signalCondition(structure(list(), class = c("interrupt", "condition")))
    invokeRestart("abort")
  }
  found
}

# A list of the call's `value`, or the `kind` and `text` of what ended it, and its warnings. What it
# prints is dropped.
recorded <- function(fun, arguments) {
  ours <- theirs <- character()
  outcome <- tryCatch(
    withCallingHandlers(
      {
        utils::capture.output(value <- do.call(fun, arguments, quote = TRUE))
        list(kind = "value", value = value)
      },
      warning = function(condition) {
        text <- conditionMessage(condition)
        if (inherits(condition, "clusterscan_warning")) ours <<- c(ours, text)
        else theirs <<- c(theirs, text)
        tryInvokeRestart("muffleWarning")
      },
      message = function(condition) {
        if (inherits(condition, "clusterscan_notice")) ours <<- c(ours, conditionMessage(condition))
        tryInvokeRestart("muffleMessage")
      }
    ),
    clusterscan_error = function(error) list(kind = "refusal", text = conditionMessage(error)),
    error = function(error) list(kind = "error", text = conditionMessage(error)),
    interrupt = function(condition) list(kind = "interrupt")
  )
  c(outcome, list(ours = ours, theirs = theirs))
}

# Under the original's name, library(spatclus) finds the package attached and leaves it at that.
register <- function() {
  functions <- list(clus = clus, plotreg = plotreg, plotclus = plotclus)
  name <- "package:spatclus"
  if (name %in% search()) detach(name, character.only = TRUE, force = TRUE)
  attached <- attach(functions, name = name, warn.conflicts = FALSE)
  # data() looks here for the original's examples.
  original <- find.package("spatclus", quiet = TRUE)
  if (length(original) > 0) attr(attached, "path") <- original[1]
  for (hidden in intersect(names(functions), ls(globalenv()))) {
    caution("R's workspace has its own ", hidden, ", which hides this one until rm(", hidden, ")")
  }
}

legacy_clus <- function(legacy, is_folder) {
  home <- if (is_folder) folder_functions(legacy) else package_functions(legacy)
  found <- get0("clus", home, mode = "function", inherits = FALSE)
  if (is.null(found)) refuse("legacy ", shown(legacy), " defines no function clus")
  found
}

package_functions <- function(name, library = NULL) {
  if (!nzchar(name) || length(find.package(name, library, quiet = TRUE)) == 0) {
    refuse("legacy must be an installed R package or a folder of R sources, and ", shown(name),
           " is neither. R's libraries are ", some(.libPaths()))
  }
  loadNamespace(name, lib.loc = c(library, .libPaths()))
}

folder_functions <- function(folder) {
  if (file.exists(file.path(folder, "Meta", "package.rds"))) {
    return(package_functions(basename(folder), dirname(folder)))
  }
  if (dir.exists(file.path(folder, "R"))) folder <- file.path(folder, "R")
  home <- new.env(parent = globalenv())
  for (path in list.files(folder, "[.][Rr]$", full.names = TRUE)) {
    lines <- readLines(path, warn = FALSE)
    # Sources as old as the original's are often in Latin-1.
    lines <- iconv(lines, if (all(validUTF8(lines))) "UTF-8" else "latin1", "UTF-8")
    eval(parse(text = lines, keep.source = FALSE), home)
  }
  home
}

# Each output of a clus() by name. The original takes only a frame of x and y, and a matrix.
outputs <- function(fun, data, pop, ...) {
  cases <- on_axes(as_points(data, "data"))
  people <- in_column_order(on_axes(as_points(pop, "pop")), colnames(cases))
  if (ncol(cases) %in% 2:3) colnames(cases) <- c("x", "y", "z")[seq_len(ncol(cases))]
  result <- fun(as.data.frame(cases), unname(people), ...)
  if (!is.list(result)) stop("clus() returned ", shown(result), ", not a list")
  leaves(result, "")
}

# Anything but numbers becomes NULL, which agrees with nothing.
leaves <- function(value, path) {
  if (is.null(value)) return(list())
  if (path == "pop" && is.data.frame(value)) value <- as.matrix(value)
  if (!is.list(value)) {
    numbers <- if (is.numeric(value) || is.logical(value)) as_numbers(value, path)
    return(stats::setNames(list(numbers), path))
  }
  paths <- if (is.null(names(value))) sprintf("%s[[%d]]", path, seq_along(value))
           else paste0(path, if (nzchar(path)) "$", names(value))
  do.call(c, c(list(list()), unname(Map(leaves, value, paths))))
}
