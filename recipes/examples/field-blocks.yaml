# A run sheet for a field that is laid out in equal blocks.
name: field-blocks
title: Four-factor field trial in 3 blocks of 10
design: (a..a)x2^4 + (b 0..0)x2^1

# Leave `size` out to get the fewest runs. Centre runs fill up each block.
blocking: {size: 10}

# Any whole number. The same seed gives the same order within each block on every machine.
randomize: 2024

factors:
  Nitrogen: {low: 0, high: 160, unit: kg/ha}
  Phosphate: {low: 0, high: 80, unit: kg/ha}
  Seed: {center: 120, step: 20, min: 60, unit: kg/ha} # a run below `min` would be refused
  Spacing: {low: 15, high: 35, unit: cm}
