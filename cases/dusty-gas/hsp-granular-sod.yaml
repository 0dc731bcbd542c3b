format: 1
title: Sod's shock tube in a granular gas
description: >-
  Dust with no drag and no collisions, agitated far beyond any real powder, is an ideal gas with gamma = 5/3. This
  tests the Riemann solver of the nodes alone.
solver: dusty-gas
mesh: { x: [0, 1], cells: [200] }
gas: { species: simple-air }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [7.13e-6, 15.43e-6, 29.07e-6]
  shares: [25.2, 55.8, 19]
  max_diameter: 100e-6
initial:
  - { gas: { pressure: 101325, temperature: 300 }, dust: { volume_fraction: 1.25e-5, variance: 0.8e6 } }
  - { where: x < 0.5, dust: { volume_fraction: 1e-4, variance: 1e6 } }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
drag: none
heat_transfer: none
collisions: none
friction: { damping: false }
finite_size: false
time: { end: 2e-4 }
