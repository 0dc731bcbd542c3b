format: 1
title: Two beams drift apart
description: >-
  Section 3.1 of Li and Marchisio (2022): a cloud with two velocities separates exactly.
solver: kinetic
method: { name: chyqmom, speed_limit: 2.5 }
mesh: { x: [0, 2], cells: [600] }
initial:
  - { where: 0.1 < x < 0.3, density: 0.7, velocity: [0.6] }
  - { where: 0.1 < x < 0.3, density: 0.3, velocity: [0.4] }
boundaries: { xmin: periodic, xmax: periodic }
time: { end: 2.5, cfl: 0.9, max_dt: 1e-3 }
full: { time: { max_dt: 1e-4 } }
