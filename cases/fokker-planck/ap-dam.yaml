format: 1
title: A dam of particles breaks
description: The laden half of the gas sinks, and the box turns over. Figures 5 to 8 of Goudon, Jin, Liu and Yan (2013).
solver: fokker-planck
parameters: { epsilon: 1e-3 }
method: { name: asymptotic-preserving, horizon: 5 }
mesh: { x: [0, 1], y: [0, 1], cells: [16, 16] }
initial:
  - { density: 1e-10, variance: 1 }
  - { where: x < 0.5, density: 1, variance: 1 }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
particles: { density: 2, temperature: 1 }
gas: { density: 1, viscosity: 1e-3 }
drag: { law: stokes, time: epsilon }
gravity: [0, -1]
time: { end: 1 }
full: { mesh: { cells: [32, 32] }, time: { end: 5 } }
