# For estimating rates of change: the slope along each axis is equally precise on every sphere.
name: slope
title: Slope-rotatable central composite design in 3 factors
criterion: slope-rotatable
factors: 3

# A number as a level stays as it is written. The axial distance depends on n0.
design: (1..1)x2^3 + (a 0..0)x2^1
n0: 2
