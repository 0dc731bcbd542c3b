format: 1
title: Two cold beams crossing
description: >-
  Every state here lies on the boundary of the moment space. The beams overlap with no spike in the density and no
  false third velocity.
solver: kinetic
method: { name: hyqmom, n: 3 }
mesh: { x: [-0.5, 0.5], cells: [200] }
initial:
  - { where: x < 0, density: 1, velocity: [1] }
  - { where: x >= 0, density: 0.5, velocity: [-0.5] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.2, cfl: 0.5 }
