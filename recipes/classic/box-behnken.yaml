# Three-level designs. They are rotatable only where the block design is balanced with r = 3λ: in 4 and in
# 7 factors. The others have no level to solve, so their criterion is custom.
title: Box-Behnken designs
defaults:
  source: After Box and Behnken (1960)
designs:
  - name: box-behnken-3
    title: Box-Behnken design in 3 factors, not rotatable
    criterion: custom
    design: 1(v=3,k=2)x2^2
    n0: 3

  - name: box-behnken-4
    title: Box-Behnken design in 4 factors, rotatable
    design: 1(v=4,k=2)x2^2
    n0: 3

  - name: box-behnken-5
    title: Box-Behnken design in 5 factors, not rotatable
    criterion: custom
    design: 1(v=5,k=2)x2^2
    n0: 6

  - name: box-behnken-6
    title: Box-Behnken design in 6 factors, not rotatable
    criterion: custom
    design: 1{124,235,346,145,256,136}x2^3
    n0: 6
    note: The blocks are only partly balanced, since the pairs 14, 25 and 36 occur twice and the others once.

  - name: box-behnken-7
    title: Box-Behnken design in 7 factors, rotatable
    design: 1{456,167,257,124,347,135,236}x2^3
    n0: 6
