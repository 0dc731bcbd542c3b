format: 1
title: A Mach 2 shock strikes a curtain of particles
description: >-
  Section 5.3 of Posey, Fox and Houim. The shock starts one width of the curtain ahead of it, and the run lasts 150
  microseconds from the impact, or at full size 1.5 ms. The curtain spreads, with its fine particles in front.
solver: dusty-gas
parameters: { L: 4e-3 }
mesh: { x: [-15 * L, 25 * L], cells: [400] }
gas: { species: simple-air }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [7.13e-6, 15.43e-6, 29.07e-6]
  shares: [25.2, 55.8, 19]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 101325, temperature: 300 }
  - { where: x < -L, shock: { mach: 2 } }
  - { where: 0 < x < L, dust: { volume_fraction: 0.25 } }
boundaries: { xmin: non-reflecting, xmax: non-reflecting }
diagram: { x: [-5 * L, 10 * L] }
time: { end: L / (2 * sqrt(1.4 * 288.19 * 300)) + 150e-6 }
full:
  mesh: { x: [-75 * L, 75 * L], cells: [6000] }
  gas: { species: air }
  diagram: { x: [-5 * L, 75 * L] }
  time: { end: L / (2 * sqrt(1.4 * 288.19 * 300)) + 1.5e-3 }
