\name{plotclus}
\alias{plotclus}
\alias{plotreg}
\title{Plot a Result of clus()}
\description{
  \code{plotreg} draws the weighted distance of each step against its order, with the mean of each
  segment. \code{plotclus} draws the cases, and shades the segments of least mean.
}
\usage{
plotreg(nomlst, m)

plotclus(nomlst, m, limx = c(0, 100), limy = c(0, 100), col1 = 225, rcex = 0.68, pop,
         k = floor((m + 1) / 2))
}
\arguments{
  \item{nomlst}{A result of \code{\link{clus}} with method 1 or 3.}
  \item{m}{The number of breaks. \code{nomlst$stat$kmax} is the best.}
  \item{limx, limy}{The limits of the axes.}
  \item{col1}{The colour of the shading, or its position in \code{\link[grDevices]{colors}()}.}
  \item{rcex}{Scales the shading. Each case that starts a step of a shaded segment gets a disc, whose
    \code{cex} is \code{rcex} times the distance within which its share of \code{pop} lies.}
  \item{pop}{The coordinates of the population. By default, those in \code{nomlst}.}
  \item{k}{How many segments to shade.}
}
\value{\code{NULL}, invisibly.}
\examples{
set.seed(1)
cases <- rbind(matrix(rnorm(50, 30, 3), ncol = 2), matrix(runif(110, 0, 100), ncol = 2))
people <- matrix(runif(2000, 0, 100), ncol = 2)
found <- clus(cases, people, limx = c(0, 100), limy = c(0, 100))
plotreg(found, 2)
plotclus(found, 2, pop = people)
}
\keyword{hplot}
