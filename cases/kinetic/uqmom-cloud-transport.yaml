format: 1
title: Two clouds cross on triangles
description: Free flight at a right angle on a mesh of triangles and quadrilaterals. Each cloud should keep its shape.
solver: kinetic
method: third-order
scheme: { order: 2, stages: 2 }
mesh: { x: [0, 1], y: [0, 1], cells: [64, 64], quadrilateral_layers: 8 }
initial:
  - { density: 1e-3 * exp(-((x - 0.3)^2 + (y - 0.5)^2) / (2 * 0.06^2)), velocity: [1, 0] }
  - { density: 1e-3 * exp(-((x - 0.5)^2 + (y - 0.3)^2) / (2 * 0.06^2)), velocity: [0, 1] }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
time: { end: 0.4 }
