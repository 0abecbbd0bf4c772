# Centre runs are added until part of the design is a factorial with proportional frequencies. Here
# `published.runs` counts all the runs.
title: "Chapter V: designs for a response surface and for factorial effects"
defaults:
  source: Narasimham (1961), chapter V
  n0: factorial
designs:
  - name: chapter-5-3-factors
    design: a(v=3,k=2,r=2,b=3,lambda=1)x2^2 + (b 0..0)x2^1
    published: {runs: 22, n0: 4}

  - name: chapter-5-4-factors
    design: a(v=4,k=2,r=3,b=6,lambda=1)x2^2
    published: {runs: 36, n0: 12}

  - name: chapter-5-5-factors
    design: a(v=5,k=2,r=4,b=10,lambda=1)x2^2 + (b..b)x2^4
    published: {runs: 56, n0: 0}

  - name: chapter-5-6-factors
    design: a(v=6,k=3,r=5,b=10,lambda=2)x2^3 + (b 0..0)x2^1
    published: {runs: 112, n0: 20}

  - name: chapter-5-7-factors
    design: a(v=7,k=3,r=3,b=7,lambda=1)x2^3
    published: {runs: 72, n0: 16}
