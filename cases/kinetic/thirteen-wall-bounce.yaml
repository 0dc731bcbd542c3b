format: 1
title: A jet bounces off an inelastic wall
description: >-
  Section 4.3 of Sun, Garmory and Page (2017), with separate normal and tangential restitution.
solver: kinetic
parameters: { normal: 0.5, tangential: 0.8 }
method: thirteen-moment
scheme: { order: 2 }
mesh: { x: [0, 1], y: [0, 1], cells: [50, 50] }
boundaries:
  xmin: { type: inflow, where: 0.3 < y < 0.4, density: 1, velocity: [1, -1] }
  xmax: outflow
  ymin: { type: wall, restitution: normal, tangential_restitution: tangential }
  ymax: outflow
time: { end: 3, cfl: 0.9, max_dt: 0.3/50 }
full: { mesh: { cells: [200, 200] }, time: { max_dt: 0.3/200 } }
