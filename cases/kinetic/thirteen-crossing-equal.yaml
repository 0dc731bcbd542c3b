format: 1
title: Equal jets cross
description: >-
  Section 4.1 of Sun, Garmory and Page (2017). The cross moment tells which way the two streams go; method two-
  node lacks it, and fails.
solver: kinetic
method: thirteen-moment
mesh: { x: [0, 1], y: [0, 1], cells: [50, 50] }
boundaries:
  xmin: { type: inflow, where: 0.4 < y < 0.6, density: 1, velocity: [1, 0] }
  xmax: outflow
  ymin: { type: inflow, where: 0.4 < x < 0.6, density: 1, velocity: [0, 1] }
  ymax: outflow
time: { end: 1.2, cfl: 0.9, max_dt: 0.3/50 }
full: { mesh: { cells: [200, 200] }, time: { max_dt: 0.3/200 } }
