format: 1
title: A dense curtain carried by a uniform stream
description: >-
  Section 5.1 of Posey, Fox and Houim. With every term of the model on, the edges of the curtain must leave the
  pressure and the temperature of the gas as they are. The full size runs in helium.
solver: dusty-gas
mesh: { x: [0, 2], cells: [400] }
gas: { species: simple-air }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [7.13e-6, 15.43e-6, 29.07e-6]
  shares: [25.2, 55.8, 19]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 101325, temperature: 300, velocity: [100] }
  - { where: 0.4 < x < 0.6, dust: { volume_fraction: 0.4, velocity: [100] } }
boundaries: { xmin: inflow, xmax: outflow }
time: { end: 2e-3 }
full: { gas: { species: helium }, time: { end: 10e-3 } }
