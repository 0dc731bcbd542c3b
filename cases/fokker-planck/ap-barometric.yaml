format: 1
title: Brownian particles come to rest
description: The dam with a long drag time ends in the barometric profile, exp(-y).
solver: fokker-planck
parameters: { epsilon: 1 }
method: { name: asymptotic-preserving, horizon: 5 }
mesh: { x: [0, 1], y: [0, 1], cells: [8, 8] }
velocity_grid: { max: 8, cells: 32 }
initial:
  - { density: 1e-10, variance: 1 }
  - { where: x < 0.5, density: 1, variance: 1 }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
particles: { density: 2, temperature: 1 }
gas: { density: 1, viscosity: 1e-3 }
drag: { law: stokes, time: epsilon }
gravity: [0, -1]
time: { end: 4 }
