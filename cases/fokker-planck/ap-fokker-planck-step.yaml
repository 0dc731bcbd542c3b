format: 1
title: One implicit step in one cell
description: A Maxwellian relaxes towards a gas that it does not act on, in one step whose length in drag times is the stiffness.
solver: fokker-planck
parameters: { stiffness: 1 }
scheme: { tolerance: 1e-13 }
mesh: { x: [0, 100], y: [0, 100], cells: [1, 1] }
initial:
  - { density: 1, velocity: [1, -0.5], variance: 1 }
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
particles: { density: 2, temperature: 1 }
gas: { density: 1, viscosity: 1, velocity: [0.2, 0.3], two_way: false }
drag: { law: stokes, time: 1 / stiffness }
time: { end: 1, dt: 1 }
