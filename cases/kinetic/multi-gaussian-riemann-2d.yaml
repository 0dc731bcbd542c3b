format: 1
title: Two warm streams with two velocity components
description: >-
  The same Riemann problem with 15 moments (Chalons, Fox and Massot 2010, figures 5 and 6). The velocity across the
  streams must stay Gaussian, and independent of that along them.
solver: kinetic
parameters: { St: 1 }
method: { name: multi-gaussian, limiter: [3, 4] }
mesh: { x: [-2, 2], cells: [402] }
initial:
  - { where: x < 0, density: 1, velocity: [1, 0], variance: 2/(3*(1 + St)) }
  - { where: x >= 0, density: 1, velocity: [-1, 0], variance: 2/(3*(1 + St)) }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.5, cfl: 0.5 }
output: { nodes: true }
