format: 1
title: Two warm streams crossing
description: >-
  Two Maxwellian streams meet and pass through each other without collisions (Fox and Laurent 2022, section 6).
  The closure follows the exact solution with a staircase of weak waves, which grows finer as n rises.
solver: kinetic
method: { name: hyqmom, n: 3 }
mesh: { x: [-0.5, 0.5], cells: [1000] }
initial:
  - { where: x < 0, density: 1, velocity: [1], variance: 1/3 }
  - { where: x >= 0, density: 1, velocity: [-1], variance: 1/3 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.1, cfl: 0.5 }
full: { mesh: { cells: [4000] } }
