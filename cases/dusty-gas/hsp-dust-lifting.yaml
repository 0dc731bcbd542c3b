format: 1
title: A shock lifts dust from a settled layer
description: >-
  After section 5.6 of Posey, Fox and Houim, whose powder and layout are given only in figures. The H-10 powder, the
  place of the layer and the channel are stand-ins.
solver: dusty-gas
mesh: { x: [0, 0.15], y: [0, 0.024], cells: [94, 15] }
gas: { species: nitrogen }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [7.13e-6, 15.43e-6, 29.07e-6]
  shares: [25.2, 55.8, 19]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 67e3, temperature: 295 }
  - { where: x < 0.04, shock: { mach: 1.53 } }
  - { where: x > 0.05 and y < 3.2e-3, dust: { volume_fraction: 0.556 } }
boundaries: { xmin: non-reflecting, xmax: non-reflecting, ymin: wall, ymax: wall }
friction: { critical_fraction: 0.56 }
time: { end: 150e-6 }
full: { mesh: { x: [0, 0.4], y: [0, 0.04], cells: [500, 50] }, time: { end: 600e-6 } }
