format: 1
title: Brownian coagulation forgets its start
description: >-
  Particles of one size, under the continuum kernel written as an expression, tend to the self-preserving
  distribution.
solver: population-balance
method: qmom
particles: { shape_factor: 1 }
initial:
  - { density: 1, sizes: 1 }
aggregation: { kernel: expression, rate: (d1 + d2)^2 / (d1 * d2) }
time: { end: 500 }
