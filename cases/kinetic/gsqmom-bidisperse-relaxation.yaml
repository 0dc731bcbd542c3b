format: 1
title: Two sizes of spheres come to one velocity
description: Small spheres stream through large ones in one cell. Elastic collisions turn the slip into granular temperature.
solver: kinetic
method: third-order
mesh: { x: [0, 1], cells: [1] }
particles:
  - { diameter: 120e-6, density: 2400 }
  - { diameter: 185e-6, density: 2400 }
initial:
  - { species: 1, density: 0.0125, velocity: [0, 0.5, 0], variance: 0.01 }
  - { species: 2, density: 0.0125, variance: 0.01 }
boundaries: { xmin: periodic, xmax: periodic }
collisions: { model: boltzmann, order: 2 }
time: { end: 0.2, dt: 2e-5 }
