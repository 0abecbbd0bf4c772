# Run the first stage and fit a quadratic. If it fits badly, run the second and fit a cubic to both.
name: two-stages
title: Sequential third-order design in 3 factors
order: 3

# Each stage is second-order rotatable, and is a block. Centre runs make the two orthogonal.
stages:
  - a(v=3,k=2)x2^2 + (b 0..0)x2^1
  - (c 0..0)x2^1 + (d..d)x2^3 + (e..e)x2^3

factors: [Temperature, Pressure, Time]

# The largest level is 1.
scale: cube
