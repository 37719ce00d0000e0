"""The setting of Amărioarei, Genin and Preda (2019): six windows of about 130 cells."""

import clusterscan as cs

SHAPE = (250, 250)
WINDOWS = {
    "triangle": cs.masks.polygon([(13, 0), (0, 9), (13, 17)]),
    "rectangle": cs.masks.rectangle(11, 12),
    "quadrilateral": cs.masks.polygon([(9, 0), (3, 8), (0, 17), (13, 13)]),
    "circle": cs.masks.circle(6),
    "ellipse": cs.masks.ellipse(9, 4),
    "annulus": cs.masks.annulus(5, 8),
}
