format: 1
title: A slab that bounces on a gas
description: >-
  Section 2.5 of Baranger et al. A slab flies at 70 times the speed of sound, leaves a vacuum behind it, and is thrown
  back by the gas that it has compressed against the wall.
solver: rigid-slab
mesh: { x: [0, 1], cells: [300] }
gas: { gamma: 2 }
slab: { position: [0.5], length: 0.1, density: 20, velocity: [100] }
initial:
  - gas: { density: 1, pressure: 1 }
time: { end: 0.0165 }
output: { times: [0.001, 0.004, 0.0051, 0.01, 0.016] }
full: { mesh: { cells: [1000] } }
