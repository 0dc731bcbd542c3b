format: 1
title: The spray, for a study of its errors
description: The spray on its stand-in inlet, to sweep over gas.per_cell, averages.memory and mesh.cells. Anand and Jenny (2009) study the same three.
solver: joint-pdf
parameters: { iterations: 300 }
mesh:
  x: [0, 0.6]
  y: [0, 0.02, 0.032, 0.097]
  cells: [20, 20]
  shares: { y: [0.3, 0.3, 0.4] }
  stretch: { x: [2.5], y: [0, 0, 2] }
inlets:
  - y: [0.02, 0.032]
    velocity: [18 * (1 - ((y - 0.026) / 0.006)^6)]
    rms: [1.5, 1, 1]
    frequency: 500
gas: { temperature: 373, density: 0.946, viscosity: 2.18e-5, per_cell: 20 }
spray:
  fuel: isopropanol
  mass_flow: 0.44e-3
  temperature: 307
  sizes: { name: rosin-rammler, size: 45e-6, exponent: 2.5, min: 5e-6 }
  cone: { angle: pi/6, angle_deviation: pi/30, speed: 15, speed_deviation: 1.5, distance: 3e-3 }
  start: iterations / 5
  parcels: 20
gravity: [9.81]
averages: { memory: 100, start: iterations / 2 }
sections: [0.025, 0.05, 0.1, 0.2, 0.3, 0.4]
time: { end: iterations }
full:
  parameters: { iterations: 3000 }
  mesh: { cells: [40, 30] }
  spray: { parcels: 100 }
  averages: { memory: 200 }
