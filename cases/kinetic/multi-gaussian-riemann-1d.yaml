format: 1
title: Two warm streams, with a flux of four nodes
description: >-
  The Riemann problem of Chalons, Fox and Massot (2010, section 4). Each stream starts in equilibrium with a subgrid
  turbulence of unit rms velocity, at the Stokes number St. The paper has no limiter, and takes ten times the steps.
solver: kinetic
parameters: { St: 1 }
method: { name: multi-gaussian, limiter: [3, 4] }
mesh: { x: [-2, 2], cells: [402] }
initial:
  - { where: x < 0, density: 1, velocity: [1], variance: 2/(3*(1 + St)) }
  - { where: x >= 0, density: 1, velocity: [-1], variance: 2/(3*(1 + St)) }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.5, cfl: 0.5 }
output: { nodes: true }
