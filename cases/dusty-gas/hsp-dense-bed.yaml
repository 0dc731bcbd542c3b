format: 1
title: A Mach 3 shock packs a bed of fine powder
description: >-
  The core of section 5.5 of Posey, Fox and Houim in one dimension. A compaction wave takes the H-2 powder close to
  its packing limit, and the sizes move as one.
solver: dusty-gas
parameters: { L: 4e-3 }
mesh: { x: [-15 * L, 25 * L], cells: [400] }
gas: { species: simple-air }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [1.8e-6, 4e-6, 7.4e-6]
  shares: [17.2, 63.2, 19.6]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 101325, temperature: 300 }
  - { where: x < -L, shock: { mach: 3 } }
  - { where: 0 < x < L, dust: { volume_fraction: 0.47 } }
boundaries: { xmin: non-reflecting, xmax: non-reflecting }
diagram: { x: [-5 * L, 10 * L] }
time: { end: L / (3 * sqrt(1.4 * 288.19 * 300)) + 100e-6 }
