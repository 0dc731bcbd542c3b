format: 1
title: A jet rebounds from a wall
description: >-
  After Desjardins, Fox and Villedieu (2006). Near the wall two velocities coexist, which one node cannot hold.
solver: kinetic
parameters: { e: 1 }
method: two-node
mesh: { x: [0, 1], y: [0, 1], cells: [100, 100] }
boundaries:
  xmin: { type: inflow, where: 0.4 < y < 0.6, density: 1, velocity: [1, -1] }
  xmax: outflow
  ymin: { type: wall, restitution: e }
  ymax: outflow
time: { end: 2, cfl: 0.9, max_dt: 0.4/100 }
full: { mesh: { cells: [400, 400] }, time: { max_dt: 0.4/400 } }
