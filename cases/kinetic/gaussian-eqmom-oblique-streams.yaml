format: 1
title: Unequal streams crossing obliquely
description: >-
  Two streams that differ in density, direction and temperature pass through each other. It holds the 16-moment scheme
  to an exact solution. A single Gaussian would pile them up.
solver: kinetic
method: { name: gaussian-eqmom, limiter: [3, 4] }
mesh: { x: [-2, 2], cells: [402] }
initial:
  - { where: x < 0, density: 1, velocity: [1, 0.5], variance: [0.01, 0.04] }
  - { where: x >= 0, density: 0.5, velocity: [-1, -0.8], variance: [0.01, 0.09] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.5, max_dt: 0.001 }
