# Modified rotatable designs have the moments of a normal distribution, which ties N to the levels.
title: Modified rotatable designs
defaults:
  criterion: modified
designs:
  # Rotatability fixes b, and then S2² = N·S22 fixes the centre runs.
  - name: modified-second-order
    title: Modified second-order rotatable design in 6 factors
    design: a(v=6,k=3,lambda=2)x2^3 + (b 0..0)x2^1

  # Five equations need five ratios. The repeats put most runs near the centre, as a normal distribution does.
  - name: modified-third-order
    title: Modified third-order rotatable design in 3 factors
    order: 3
    design: (a 0 0) + 6*(b 0 0) + (c c 0) + 3*(d d 0) + (e e e) + 6*(f f f)
    n0: 3
