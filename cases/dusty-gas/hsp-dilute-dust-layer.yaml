format: 1
title: A shock runs along a layer of dusty air
description: >-
  Section 5.4 of Posey, Fox and Houim. The air in the layer lags behind that above it, and the leading edge of the
  dust rolls up.
solver: dusty-gas
mesh: { x: [0, 0.512], y: [0, 0.064], cells: [128, 16] }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [1.8e-6, 4e-6, 7.4e-6]
  shares: [17.2, 63.2, 19.6]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 101325, temperature: 288 }
  - { where: x < 0.01, shock: { mach: 1.6 } }
  - { where: x > 0.02 and y < 0.02, dust: { volume_fraction: 4e-4 } }
boundaries: { xmin: non-reflecting, xmax: non-reflecting, ymin: wall, ymax: wall }
time: { end: 300e-6 }
full: { mesh: { cells: [512, 64] }, time: { end: 900e-6 } }
