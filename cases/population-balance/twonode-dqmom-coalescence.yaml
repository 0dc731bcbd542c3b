format: 1
title: Two sizes with opposite velocities coalesce
description: >-
  The DQMOM in volume and velocity of Desjardins, Fox and Villedieu (2006). With a constant kernel the moments that
  it keeps are exact.
solver: population-balance
method: { name: spray-dqmom, nodes: 2 }
particles: { shape_factor: 1 }
initial:
  - { density: 0.5, sizes: 1, coordinate: volume, velocity: [1] }
  - { density: 0.5, sizes: 2, coordinate: volume, velocity: [-1] }
aggregation: { kernel: constant, rate: 1 }
time: { end: 2 }
output: { nodes: true }
