format: 1
title: Sand jets in a channel
description: >-
  Section 5.1 of Sun, Garmory and Page (2017). Grains of 0.25 mm cross and bounce; of 0.15 mm they cross and miss
  the wall; of 0.08 mm they never meet.
solver: kinetic
parameters: { diameter: 0.25e-3 }
method: thirteen-moment
scheme: { order: 2 }
mesh: { x: [0, 1], y: [0, 0.2], cells: [100, 20] }
boundaries:
  xmin:
    type: inflow
    streams:
      - { where: 0.01 < y < 0.03, density: 1, velocity: [1, 1] }
      - { where: 0.17 < y < 0.19, density: 1, velocity: [1, -1] }
  xmax: outflow
  ymin: wall
  ymax: wall
gas: { velocity: [1.2, 0], density: 1.2, viscosity: 1.8e-5 }
particles: { diameter: diameter, density: 2400 }
drag: schiller-naumann
time: { end: 2, cfl: 0.9 }
