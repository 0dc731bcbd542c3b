format: 1
title: Jets cross in three dimensions
description: >-
  Two rising jets enter a cube from different faces and pass through each other, with all thirteen moments in use.
solver: kinetic
method: thirteen-moment
mesh: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [24, 24, 24] }
boundaries:
  xmin: { type: inflow, where: 0.25 < y < 0.5 and 0.25 < z < 0.5, density: 1, velocity: [1, 0, 0.3] }
  xmax: outflow
  ymin: { type: inflow, where: 0.25 < x < 0.5 and 0.25 < z < 0.5, density: 0.5, velocity: [0, 1, 0.3] }
  ymax: outflow
  zmin: outflow
  zmax: outflow
time: { end: 1.2, cfl: 0.9, max_dt: 0.3/24 }
