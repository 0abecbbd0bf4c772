# Several designs in one file: `rotd table` sets them side by side, and `rotd build -o out/` writes each.
title: Three designs in 4 factors

# Keys that every design takes, unless it has its own.
defaults:
  factors: 4
  n0: uniform

designs:
  - name: four-factors-pairs
    design: a(v=4,k=2)x2^2

  - name: four-factors-triples
    design: a(v=4,k=3)x2^3 + (b 0..0)x2^1
    # Figures for `rotd table --audit` to check. A ratio is of squared levels: here b²/a².
    published: {runs: 40, ratios: {b: 2*sqrt(3)}}

  - name: four-factors-chosen-ratio
    design: (a..a)x2^4 + (b 0..0)x2^1 + (c 0..0)x2^1
    # One equation cannot fix two ratios. Without this line the most D-efficient choice is made.
    where: [c^2 = 2*a^2]
