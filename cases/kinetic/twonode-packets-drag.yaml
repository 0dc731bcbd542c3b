format: 1
title: Two packets cross in still gas
description: >-
  Drag slows both packets, but not before they have passed through each other.
solver: kinetic
method: two-node
mesh: { x: [0, 1], cells: [200] }
initial:
  - { where: 0.1 < x < 0.3, density: 0.5, velocity: [1] }
  - { where: 0.7 < x < 0.9, density: 1, velocity: [-1] }
boundaries: { xmin: periodic, xmax: periodic }
drag: { law: stokes, time: 1 }
time: { end: 1, cfl: 0.5 }
