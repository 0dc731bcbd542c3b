format: 1
title: Two beams rebound together
description: >-
  Section 3.3 of Li and Marchisio (2022). Four velocities meet at the wall, and the closure fails.
solver: kinetic
method: { name: chyqmom, speed_limit: 2.5 }
mesh: { x: [0, 2], cells: [600] }
initial:
  - { where: 0.1 < x < 0.3, density: 0.5, velocity: [-1] }
  - { where: 0.1 < x < 0.3, density: 0.5, velocity: [-0.5] }
boundaries: { xmin: wall, xmax: wall }
time: { end: 1.4, cfl: 0.9, max_dt: 1e-3 }
full: { time: { max_dt: 1e-4 } }
