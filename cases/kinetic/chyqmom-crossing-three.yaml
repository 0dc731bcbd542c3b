format: 1
title: Three beams cross
description: >-
  Section 3.2 of Li and Marchisio (2022): with three velocities at a point the closure fails.
solver: kinetic
method: { name: chyqmom, speed_limit: 2.5 }
mesh: { x: [0, 2], cells: [600] }
initial:
  - { where: 0.4 < x < 0.6, density: 1, velocity: [1] }
  - { where: 1.4 < x < 1.6, density: 1, velocity: [-1] }
  - { where: 0.9 < x < 1.1, density: 1, velocity: [0] }
boundaries: { xmin: periodic, xmax: periodic }
time: { end: 1, cfl: 0.9, max_dt: 1e-3 }
full: { time: { max_dt: 1e-4 } }
