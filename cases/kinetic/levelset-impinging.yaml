format: 1
title: Two packets pass through each other
description: >-
  After Liu, Wang and Fox (2011), section 4.1.1. Two point packets, smoothed by the cosine kernel, meet at t = 0.25 and go on
  unchanged. A single velocity would leave one lump.
solver: kinetic
parameters: { half_width: 0.05 }
method: { name: level-set, form: signed, width: 1, velocity_grid: { x: [-1.1, 1.1], nodes: [45] } }
mesh: { x: [0, 1], cells: [400] }
initial:
  - where: abs(x - 0.25) < half_width
    density: 1/3 * (1 + cos(pi * (x - 0.25) / half_width)) / (2 * half_width)
    velocity: [1]
  - where: abs(x - 0.75) < half_width
    density: 2/3 * (1 + cos(pi * (x - 0.75) / half_width)) / (2 * half_width)
    velocity: [-1]
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.4 }
output: { every: 0.1 }
full: { mesh: { cells: [800] }, method: { velocity_grid: { nodes: [89] } } }
