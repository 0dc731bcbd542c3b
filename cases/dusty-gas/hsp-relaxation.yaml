format: 1
title: Dust at rest in a hot blast of air
description: >-
  One cell of H-10 aluminium powder. Drag, heat transfer and collisions bring each size to the state of the gas at its
  own rate.
solver: dusty-gas
mesh: { x: [0, 1], cells: [1] }
gas: { species: simple-air }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [7.13e-6, 15.43e-6, 29.07e-6]
  shares: [25.2, 55.8, 19]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 101325, temperature: 600, velocity: [300] }
    dust: { volume_fraction: 1e-3, material_temperature: 300 }
boundaries: { xmin: periodic, xmax: periodic }
time: { end: 1e-4, max_dt: 1e-7 }
output: { nodes: true }
