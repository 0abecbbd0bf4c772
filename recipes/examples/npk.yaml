# A field trial in three fertilisers. Copy this file, change it, and run: rotd build npk.yaml -o runs.csv
name: npk
title: Nitrogen, phosphorus and potassium trial

# Each pair of factors at ±a, then each factor alone at ±b. The ratio of b to a is solved.
design: a(v=3,k=2)x2^2 + (b 0..0)x2^1

# Enough centre runs to predict as well at the centre as one coded unit from it.
n0: uniform

# `low` and `high` are the extreme levels; `center` and `step` stand for coded 0 and 1.
factors:
  N: {low: 0, high: 120, unit: kg/ha}
  P: {low: 0, high: 60, unit: kg/ha}
  K: {center: 40, step: 20, unit: kg/ha}
