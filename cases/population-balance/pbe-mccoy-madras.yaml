format: 1
title: Aggregation against breakage
description: >-
  The exact solution of McCoy and Madras (2003). The number of particles settles at the square root of 2 S.
solver: population-balance
parameters: { S: 2 }
method: qmom
particles: { shape_factor: 1 }
initial:
  - { density: 1, sizes: { name: gamma, shape: 1, scale: 1 }, coordinate: volume }
aggregation: { kernel: constant, rate: 1 }
breakage: { law: power, rate: S, exponent: 3, daughters: uniform }
time: { end: 5 }
