format: 1
title: Two jets cross in phase space
description: >-
  After Liu, Wang and Fox (2011), section 4.2.1. The sides keep feeding both jets, and where they cross their densities add.
solver: kinetic
method:
  name: level-set
  branches: 2
  velocity_grid: { x: [-1.25, 1.25], y: [-1.25, 1.25], nodes: [11, 11] }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [80, 80] }
initial:
  - { where: x >= 0.25 and abs(y) <= 0.025, density: 20, velocity: [-1, 0] }
  - { where: abs(x) <= 0.05 and y <= -0.35, density: 20, velocity: [0, 1] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient, ymin: zero-gradient, ymax: zero-gradient }
time: { end: 0.5 }
output: { times: [0.1, 0.3], nodes: true }
full: { mesh: { cells: [160, 160] } }
