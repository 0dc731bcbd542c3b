format: 1
title: Two warm streams, as two Gaussians
description: >-
  Two Maxwellian streams pass through each other (Chalons et al. 2017, section 6.1). Where they overlap, the Gaussians
  part, and hold only a fifth of the variance. The paper gives no values for its limiter.
solver: kinetic
method: { name: gaussian-eqmom, limiter: [3, 4] }
mesh: { x: [-2, 2], cells: [402] }
initial:
  - { where: x < 0, density: 1, velocity: [1], variance: 1/3 }
  - { where: x >= 0, density: 1, velocity: [-1], variance: 1/3 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.5, cfl: 0.5 }
output: { nodes: true }
