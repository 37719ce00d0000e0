\name{clus}
\alias{clus}
\title{Repeat an Analysis Made with spatclus}
\description{
  Takes the arguments of \code{clus()} in \pkg{spatclus} 1.0-3 and returns the same list. Use
  \code{\link{scan_events}} for new work: the verdict of this function raises far more false alarms
  than its nominal 5\%, and changes with the units.
}
\usage{
clus(data, pop, dataincyn = "n", rndm = NaN, m = 9, eps = 0.1, limx, limy, limz,
     method = 1, methk = 3, start = 1, export = "n", repexport)
}
\arguments{
  \item{data, pop}{Planar coordinates of the cases and of the population: data frames or matrices
    with two or three columns. Columns called x, y and z are taken by name.}
  \item{dataincyn}{\code{"y"} if \code{pop} already includes the cases.}
  \item{rndm}{If it does, the rows of \code{pop} that are cases. Only the circle needs them.}
  \item{m}{The most segments. \code{min(m, floor(1 / eps) - 1) - 1} breaks are fitted, and at least
    one.}
  \item{eps}{The shortest segment, as a share of the steps.}
  \item{limx, limy, limz}{\code{c(min, max)} of the study area, for methods 1 and 3. \code{limz} is
    for three dimensions.}
  \item{method}{1 for the breaks, 2 for Kulldorff's circle, 3 for both.}
  \item{methk}{The circle's model: 1 for Bernoulli, 2 for Poisson, 3 for both.}
  \item{start}{The walk starts at the case that is this near to the edge: 1 is the nearest.}
  \item{export}{\code{"y"} makes methods 2 and 3 write SaTScan's input files.}
  \item{repexport}{A plain prefix of their names, so a folder must end with a slash.}
}
\details{
  The numbers differ from the original's only in three dimensions, where its expected distances
  ignore the population and its circle ignores z. Repeated cases, \code{m = 1} and a circle that holds
  every case, on which the original stops, all work.
}
\value{
  A list. What the method does not give is \code{NaN}, or \code{NULL} for \code{stat}.
  \item{res}{The cases in walking order: coordinates, rank \code{ninc}, and the length \code{dist},
    expectation \code{espth} and ratio \code{distp} of the step that leaves each. The last row is
    named \code{"der"}.}
  \item{pop}{The cases and the population without the first \code{nrow(data)} rows, and a column of
    ones.}
  \item{bc}{The breaks of each model: one break, two, and so on.}
  \item{stat}{\code{F} (plain and weighted), their maximum \code{wdm}, its threshold \code{wdms},
    the verdict \code{signif}, and the best number of breaks \code{kmax}.}
  \item{kulld.p, kulld.b}{The Poisson and the Bernoulli circle: likelihood ratio \code{lambda},
    \code{loglambda}, centre \code{cx}, \code{cy} (and \code{cz}), and radius \code{rayon}.}
}
\seealso{\code{\link{plotreg}}, \code{\link{plotclus}}}
\examples{
set.seed(1)
cases <- data.frame(x = c(rnorm(25, 30, 3), runif(55, 0, 100)),
                    y = c(rnorm(25, 60, 3), runif(55, 0, 100)))
people <- matrix(runif(2000, 0, 100), ncol = 2)
found <- clus(cases, people, limx = c(0, 100), limy = c(0, 100), method = 3)
found$stat$signif
found$bc[[found$stat$kmax]]
found$kulld.p
}
\keyword{spatial}
