format: 1
title: A slab in a stiffened gas
description: >-
  The last test of Baranger et al. The fluid bears tension, so no vacuum opens, and the slab turns much sooner than in
  an ideal gas.
solver: rigid-slab
mesh: { x: [0, 1], cells: [200] }
gas: { gamma: 2, stiffening: 1e5 }
slab: { position: [0.5], length: 0.1, density: 20, velocity: [100] }
initial:
  - gas: { density: 1, pressure: 1 }
time: { end: 0.005 }
output: { times: [0.0005, 0.0024] }
