format: 1
title: Two jets cross at a right angle
description: >-
  After Desjardins, Fox and Villedieu (2006), whose grid and jet widths are not given. The two-node closure can do
  this pair of directions, but not its mirror image.
solver: kinetic
method: two-node
mesh: { x: [0, 1], y: [0, 1], cells: [100, 100] }
boundaries:
  xmin: outflow
  xmax: { type: inflow, where: 0.4 < y < 0.6, density: 1, velocity: [-1, 0] }
  ymin: { type: inflow, where: 0.4 < x < 0.6, density: 1, velocity: [0, 1] }
  ymax: outflow
time: { end: 1.5, cfl: 0.9, max_dt: 0.4/100 }
full: { mesh: { cells: [400, 400] }, time: { max_dt: 0.4/400 } }
