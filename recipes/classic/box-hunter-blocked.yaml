# Central composite designs whose cube and axial runs stand in separate blocks. A fraction that is written
# in several blocks stands for the parts of one array. Where whole numbers of centre runs cannot give both
# properties, the axial distance is the one for orthogonal blocks, and the design is not rotatable.
title: Central composite designs in orthogonal blocks
defaults:
  source: After Box and Hunter (1957)
  scale: a
designs:
  - name: box-hunter-2
    title: Rotatable, in 2 orthogonal blocks
    factors: 2
    blocks: [(a..a)x2^2, (b 0..0)x2^1]
    n0: [3, 3]

  - name: box-hunter-3
    title: Not rotatable, in 3 orthogonal blocks
    criterion: custom
    factors: 3
    blocks: [(a..a)x2^2, (a..a)x2^2, (b 0..0)x2^1]
    n0: [2, 2, 2]

  - name: box-hunter-4
    title: Rotatable, in 3 orthogonal blocks
    factors: 4
    blocks: [(a..a)x2^3, (a..a)x2^3, (b 0..0)x2^1]
    n0: [2, 2, 2]

  - name: box-hunter-5
    title: Not rotatable, in 5 orthogonal blocks
    criterion: custom
    factors: 5
    blocks: [(a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (b 0..0)x2^1]
    n0: [2, 2, 2, 2, 4]

  - name: box-hunter-5-half
    title: Rotatable, in 2 orthogonal blocks, on half the cube
    factors: 5
    blocks: [(a..a)x2^4, (b 0..0)x2^1]
    n0: [6, 1]

  - name: box-hunter-6
    title: Rotatable, in 9 orthogonal blocks
    factors: 6
    blocks: [(a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3,
             (b 0..0)x2^1]
    n0: [1, 1, 1, 1, 1, 1, 1, 1, 6]

  - name: box-hunter-6-half
    title: Not rotatable, in 3 orthogonal blocks, on half the cube
    criterion: custom
    factors: 6
    blocks: [(a..a)x2^4, (a..a)x2^4, (b 0..0)x2^1]
    n0: [4, 4, 2]

  - name: box-hunter-7
    title: Not rotatable, in 17 orthogonal blocks
    criterion: custom
    factors: 7
    blocks: [(a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3,
             (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3,
             (b 0..0)x2^1]
    n0: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 11]

  - name: box-hunter-7-half
    title: Rotatable, in 9 orthogonal blocks, on half the cube
    factors: 7
    blocks: [(a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3, (a..a)x2^3,
             (b 0..0)x2^1]
    n0: [1, 1, 1, 1, 1, 1, 1, 1, 4]
