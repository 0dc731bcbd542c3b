format: 1
title: Three clouds cross
description: >-
  After Liu, Wang and Fox (2011), section 4.1.2. The sides keep feeding the outer clouds, and in the end three velocities
  coexist in the middle.
solver: kinetic
method: { name: level-set, form: distance, branches: 3, velocity_grid: { x: [-0.75, 0.75], nodes: [31] } }
mesh: { x: [0, 1], cells: [200] }
initial:
  - { where: x <= 0.2, density: 0.5, velocity: [0.5] }
  - { where: 0.4 <= x <= 0.6, density: 1 }
  - { where: x >= 0.8, density: 1.5, velocity: [-0.5] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 1 }
output: { times: [0.1, 0.5, 0.7], nodes: true }
full: { mesh: { cells: [400] }, method: { velocity_grid: { nodes: [61] } } }
