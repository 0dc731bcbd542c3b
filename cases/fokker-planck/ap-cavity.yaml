format: 1
title: A lid stirs up sediment
description: Particles in a corner of the driven cavity, at a Reynolds number of 1000. Figure 10 of Goudon, Jin, Liu and Yan (2013).
solver: fokker-planck
parameters: { epsilon: 1e-8 }
method: { name: asymptotic-preserving, horizon: 16 }
mesh: { x: [0, 1], y: [0, 1], cells: [16, 16] }
initial:
  - { density: 1e-10, variance: 1 }
  - { where: x < 0.5 and y < 0.5, density: 1, variance: 1 }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: { type: wall, gas_velocity: [1, 0] } }
particles: { density: 2, temperature: 1 }
gas: { density: 1, viscosity: 1e-3 }
drag: { law: stokes, time: epsilon }
time: { end: 1 }
full: { mesh: { cells: [32, 32] }, time: { end: 16 } }
