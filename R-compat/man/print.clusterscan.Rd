\name{print.clusterscan}
\alias{print.clusterscan}
\alias{summary.clusterscan}
\alias{print.summary.clusterscan}
\alias{plot.clusterscan}
\alias{as.data.frame.clusterscan}
\title{The Result of a Scan}
\description{Tables and plots of what a scan found.}
\usage{
\method{print}{clusterscan}(x, digits = 4, ...)
\method{summary}{clusterscan}(object, ...)
\method{plot}{clusterscan}(x, which = "map", ...)
\method{as.data.frame}{clusterscan}(x, row.names = NULL, optional = FALSE, ...)
}
\arguments{
  \item{x, object}{The result of a scan.}
  \item{digits}{Significant digits.}
  \item{which}{\code{"map"} draws the listed clusters, or else the most likely one, on the first two
    axes. \code{"null"} draws the null distribution, and \code{"trajectory"} the walk of
    \code{\link{scan_events}}.}
  \item{row.names, optional}{As for \code{\link{as.data.frame}}.}
  \item{...}{For \code{plot}, graphical parameters such as \code{main} and \code{xlim}.}
}
\details{
  A result is a list. Sites and clusters count from 1.
  \describe{
    \item{\code{statistic}, \code{pvalue}, \code{null_distribution}}{Of the whole scan.}
    \item{\code{method}, \code{statistic_name}, \code{metric}, \code{seed}, \code{alpha}}{What was
      run.}
    \item{\code{most_likely}}{The best cluster, significant or not. \code{NULL} if no window meets the
      alternative.}
    \item{\code{clusters}}{Those with a p-value of at most \code{alpha}: disjoint, and best first. Each
      is a list of \code{sites} (rows), \code{ids} (row names), \code{center}, \code{radius},
      \code{direction}, \code{statistic} and \code{pvalue}. A window adds \code{center_site},
      \code{axis_ratio} and \code{angle}; counts add \code{observed}, \code{expected} and
      \code{relative_risk}.}
    \item{\code{labels}}{For each site, the number of its cluster, or 0.}
    \item{\code{coords}, \code{observations}}{The coordinates, and the data as sites by times by
      variables.}
  }
}
\value{
  \code{as.data.frame} gives a row for each listed cluster. \code{summary} gives a list of the
  \code{scan} and the \code{quartiles} of each variable inside and outside each cluster, pooled over
  time. \code{print} and \code{plot} return \code{x}, invisibly.
}
\examples{
set.seed(1)
sites <- data.frame(lon = runif(80, 2, 5), lat = runif(80, 48, 50))
found <- scan_values(rnorm(80, 3 * (sites$lon < 3 & sites$lat < 49)), sites)
summary(found)
as.data.frame(found)
plot(found)
plot(found, "null")
}
\keyword{spatial}
