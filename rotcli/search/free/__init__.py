"""Designs whose coordinates are free: the moment equations solved numerically, under a symmetry."""
