format: 1
title: A shock tube that bursts into dusty air
description: >-
  Section 5.2 of Posey, Fox and Houim. The fine particles follow the shock first, and leave the coarse ones behind at
  the contact.
solver: dusty-gas
parameters: { L: 0.257798 }
mesh: { x: [0, L], cells: [400] }
gas: { species: simple-air }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [7.13e-6, 15.43e-6, 29.07e-6]
  shares: [25.2, 55.8, 19]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 101325, temperature: 300 }
  - { where: x < L / 2, gas: { pressure: 1013250 } }
  - { where: x > L / 2, dust: { volume_fraction: 4.825e-4 } }
boundaries: { xmin: wall, xmax: wall }
probes: [[0.58 * L], [0.63 * L], [0.8 * L]]
time: { end: 184e-6 }
full: { gas: { species: air } }
