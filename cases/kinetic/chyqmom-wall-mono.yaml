format: 1
title: A beam rebounds
description: >-
  Section 3.3 of Li and Marchisio (2022). At the wall the beam crosses its own reflection.
solver: kinetic
parameters: { e: 1 }
method: { name: chyqmom, speed_limit: 2.5 }
mesh: { x: [0, 2], cells: [600] }
initial:
  - { where: 0.4 < x < 0.6, density: 1, velocity: [-1] }
boundaries: { xmin: { type: wall, restitution: e }, xmax: { type: wall, restitution: e } }
time: { end: 1, cfl: 0.9, max_dt: 1e-3 }
full: { time: { max_dt: 1e-4 } }
