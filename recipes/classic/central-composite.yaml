# The cube is the smallest array of strength 4, which from 12 to 15 factors is not a regular fraction. The
# centre runs give uniform precision.
title: Rotatable central composite designs
defaults:
  source: After Box and Hunter (1957)
  n0: uniform
  scale: a
designs:
  - name: ccd-2
    title: Rotatable central composite design in 2 factors
    design: (a..a)x2^2 + (b 0..0)x2^1
    factors: 2

  - name: ccd-3
    title: Rotatable central composite design in 3 factors
    design: (a..a)x2^3 + (b 0..0)x2^1
    factors: 3

  - name: ccd-4
    title: Rotatable central composite design in 4 factors
    design: (a..a)x2^4 + (b 0..0)x2^1
    factors: 4

  - name: ccd-5
    title: Rotatable central composite design in 5 factors
    design: (a..a)x2^4 + (b 0..0)x2^1
    factors: 5

  - name: ccd-6
    title: Rotatable central composite design in 6 factors
    design: (a..a)x2^5 + (b 0..0)x2^1
    factors: 6

  - name: ccd-7
    title: Rotatable central composite design in 7 factors
    design: (a..a)x2^6 + (b 0..0)x2^1
    factors: 7

  - name: ccd-8
    title: Rotatable central composite design in 8 factors
    design: (a..a)x2^6 + (b 0..0)x2^1
    factors: 8

  - name: ccd-9
    title: Rotatable central composite design in 9 factors
    design: (a..a)x2^7 + (b 0..0)x2^1
    factors: 9

  - name: ccd-10
    title: Rotatable central composite design in 10 factors
    design: (a..a)x2^7 + (b 0..0)x2^1
    factors: 10

  - name: ccd-11
    title: Rotatable central composite design in 11 factors
    design: (a..a)x2^7 + (b 0..0)x2^1
    factors: 11

  - name: ccd-12
    title: Rotatable central composite design in 12 factors
    design: (a..a)x2^7 + (b 0..0)x2^1
    factors: 12

  - name: ccd-13
    title: Rotatable central composite design in 13 factors
    design: (a..a)x2^7 + (b 0..0)x2^1
    factors: 13

  - name: ccd-14
    title: Rotatable central composite design in 14 factors
    design: (a..a)x2^7 + (b 0..0)x2^1
    factors: 14

  - name: ccd-15
    title: Rotatable central composite design in 15 factors
    design: (a..a)x2^7 + (b 0..0)x2^1
    factors: 15

  - name: ccd-16
    title: Rotatable central composite design in 16 factors
    design: (a..a)x2^8 + (b 0..0)x2^1
    factors: 16
