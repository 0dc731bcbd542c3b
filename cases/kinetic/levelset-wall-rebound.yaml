format: 1
title: A slanting jet rebounds in phase space
description: >-
  After Liu, Wang and Fox (2011), section 4.2.2. The jet leaves the wall flatter by the restitution e, and denser by 1/e.
  Its edges pass through cell centres, so its first density is the average over each cell.
solver: kinetic
parameters: { e: 0.5, cells: 160 }
method: level-set
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [cells, cells] }
initial:
  - where: x <= -0.1
    density: min(1, max(0, 0.5 + cells * (0.05 - abs(x + y + 0.5))))
    velocity: [1, -1]
boundaries:
  xmin: { type: inflow, where: abs(y) <= 0.05, density: 1, velocity: [1, -1] }
  xmax: outflow
  ymin: { type: wall, restitution: e }
  ymax: outflow
time: { end: 0.4 }
output: { every: 0.1 }
full: { parameters: { cells: 320 } }
