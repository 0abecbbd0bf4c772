title: Three factors from the pairs and a star
design: a(v=3,k=2)x2^2 + (b 0..0)x2^1
