format: 1
title: Jets cross at an oblique angle
description: >-
  In the manner of section 4.2 of Sun, Garmory and Page (2017); the angles are stand-ins for those of its figures.
solver: kinetic
method: thirteen-moment
mesh: { x: [0, 1], y: [0, 1], cells: [50, 50] }
boundaries:
  xmin: outflow
  xmax: outflow
  ymin:
    type: inflow
    streams:
      - { where: 0.1 < x < 0.2, density: 1, velocity: [1, 0.5] }
      - { where: 0.4 < x < 0.5, density: 0.5, velocity: [0.3, 1] }
  ymax: outflow
time: { end: 1.2, cfl: 0.9, max_dt: 0.3/50 }
full: { mesh: { cells: [200, 200] }, time: { max_dt: 0.3/200 } }
