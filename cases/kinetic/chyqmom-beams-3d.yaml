format: 1
title: Two beams in a periodic cube
description: >-
  A rippled beam and a slab pass through each other, carried by 16 moments and 27 nodes.
solver: kinetic
method: { name: chyqmom, speed_limit: 2.5 }
mesh: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [12, 12, 12] }
initial:
  - { density: 1 + 0.9*sin(2*pi*x)*cos(2*pi*z), velocity: [1, 0.5, 0.25] }
  - { where: abs(y - 0.5) < 0.25, density: 0.5, velocity: [-0.5, -1, 0.25] }
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic, zmin: periodic, zmax: periodic }
time: { end: 0.5, cfl: 0.9, max_dt: 0.2/12 }
