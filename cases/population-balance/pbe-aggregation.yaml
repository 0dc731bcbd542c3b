format: 1
title: Aggregation with a constant kernel
description: >-
  Volumes that are exponentially distributed stay so, and their number falls as 2/(2 + t). The shape factor makes
  the volume the cube of the diameter.
solver: population-balance
method: qmom
particles: { shape_factor: 1 }
initial:
  - { density: 1, sizes: { name: gamma, shape: 1, scale: 1 }, coordinate: volume }
aggregation: { kernel: constant, rate: 1 }
time: { end: 10 }
