format: 1
title: Two beams rebound one after the other
description: >-
  Section 3.3 of Li and Marchisio (2022). They have separated before they reach the wall, so at most two
  velocities meet.
solver: kinetic
method: { name: chyqmom, speed_limit: 2.5 }
mesh: { x: [0, 2], cells: [600] }
initial:
  - { where: 1.4 < x < 1.6, density: 0.5, velocity: [-1] }
  - { where: 1.4 < x < 1.6, density: 0.5, velocity: [-0.5] }
boundaries: { xmin: wall, xmax: wall }
time: { end: 2.2, cfl: 0.9, max_dt: 1e-3 }
full: { time: { max_dt: 1e-4 } }
