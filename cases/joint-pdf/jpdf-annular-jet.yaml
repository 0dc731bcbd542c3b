format: 1
title: An annular jet in a tube
description: Hot air leaves an annulus, closes behind the nozzle holder, and drives a long recirculation. The geometry is that of Sommerfeld and Qiu (1998); the inlet profile is a stand-in.
solver: joint-pdf
parameters: { iterations: 1500 }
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
averages: { memory: 100, start: iterations / 2 }
sections: [0.025, 0.05, 0.1, 0.2, 0.3, 0.4]
time: { end: iterations }
full:
  parameters: { iterations: 4000 }
  mesh: { cells: [70, 50] }
  averages: { memory: 300 }
