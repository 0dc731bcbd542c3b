format: 1
title: Two warm streams with three nodes
description: >-
  Two Maxwellian streams cross. The closure is hyperbolic, so the density stays bounded however fine the mesh.
solver: kinetic
method: { name: chyqmom, speed_limit: none }
mesh: { x: [-0.5, 0.5], cells: [400] }
initial:
  - { where: x < 0, density: 1, velocity: [1], variance: 1/3 }
  - { where: x >= 0, density: 1, velocity: [-1], variance: 1/3 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.1, cfl: 0.5 }
