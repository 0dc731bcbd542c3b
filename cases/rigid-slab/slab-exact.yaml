format: 1
title: A piston
description: >-
  A slab too heavy to slow down drives a shock ahead of it and a rarefaction behind it. Both are known exactly.
solver: rigid-slab
mesh: { x: [0, 1], cells: [300] }
gas: { gamma: 2 }
slab: { position: [0.5], length: 0.1, density: 1e13, velocity: [1] }
initial:
  - gas: { density: 1, pressure: 1 }
time: { end: 0.15 }
