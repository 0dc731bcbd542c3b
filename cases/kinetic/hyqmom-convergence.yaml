format: 1
title: Two warm streams with 21 moments
description: >-
  The crossing streams of Fox and Laurent (2022) at high order. Vary n to see the closure converge to the exact
  solution; the full size carries 41 moments.
solver: kinetic
method: { name: hyqmom, n: 10 }
mesh: { x: [-0.5, 0.5], cells: [1000] }
initial:
  - { where: x < 0, density: 1, velocity: [1], variance: 1/3 }
  - { where: x >= 0, density: 1, velocity: [-1], variance: 1/3 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.1, cfl: 0.5 }
full: { method: { n: 20 }, mesh: { cells: [4000] } }
