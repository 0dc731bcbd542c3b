format: 1
title: A disk is wound up and unwound
description: The swirl reverses halfway, so the disk should return. Figure 3.11 of Janodet (2022).
solver: atomization
parameters: { period: 2 }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [84, 96], lattice: regular }
boundaries: { xmin: slip, xmax: slip, ymin: slip, ymax: slip }
gas:
  velocity:
    - cos(pi*x)^2 * sin(2*pi*y) * cos(pi*t/period)
    - -cos(pi*y)^2 * sin(2*pi*x) * cos(pi*t/period)
initial:
  - { shape: sphere, centre: [0, 0.25], radius: 0.15 }
time: { end: period, cfl: 0.64 }
full: { parameters: { period: 8 }, mesh: { cells: [167, 192] } }
