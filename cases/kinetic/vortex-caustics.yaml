format: 1
title: Dust folds into caustics between vortices
description: >-
  Heavy particles start at rest and evenly spread. The vortices fling them out, and their sheets fold where they overshoot.
solver: kinetic
method: { name: particles, per_cell: 10 }
parameters: { response_time: 0.5, speed: 1 }
mesh: { x: [0, 1], y: [0, 1], cells: [160, 160] }
initial: [{ density: 1 }]
boundaries:
  xmin: periodic
  xmax: periodic
  ymin: periodic
  ymax: periodic
gas:
  velocity:
    - speed * sin(2*pi*x) * cos(2*pi*y)
    - -speed * cos(2*pi*x) * sin(2*pi*y)
drag: { law: stokes, time: response_time }
time: { end: 2, max_dt: 0.01 }
