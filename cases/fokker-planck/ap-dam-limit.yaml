format: 1
title: The dam, as one fluid of variable density
description: The limit of no drag time, which needs no lattice of velocities.
solver: fokker-planck
parameters: { epsilon: 1e-8 }
method: limit
mesh: { x: [0, 1], y: [0, 1], cells: [64, 64] }
initial:
  - { density: 1e-10, variance: 1 }
  - { where: x < 0.5, density: 1, variance: 1 }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
particles: { density: 2, temperature: 1 }
gas: { density: 1, viscosity: 1e-3 }
drag: { law: stokes, time: epsilon }
gravity: [0, -1]
time: { end: 1 }
full: { mesh: { cells: [128, 128] }, time: { end: 5 } }
