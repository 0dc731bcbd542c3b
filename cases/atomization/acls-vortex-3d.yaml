format: 1
title: A sphere is drawn into a sheet and back
description: The swirl reverses halfway, so the sphere should return. Section 3.2.4 of Janodet (2022).
solver: atomization
parameters: { period: 1 }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], z: [-0.5, 0.5], cells: [32, 32, 32] }
boundaries: { xmin: slip, xmax: slip, ymin: slip, ymax: slip, zmin: slip, zmax: slip }
gas:
  velocity:
    - 2 * cos(pi*x)^2 * sin(2*pi*y) * sin(2*pi*z) * cos(pi*t/period)
    - -sin(2*pi*x) * cos(pi*y)^2 * sin(2*pi*z) * cos(pi*t/period)
    - -sin(2*pi*x) * sin(2*pi*y) * cos(pi*z)^2 * cos(pi*t/period)
initial:
  - { shape: sphere, centre: [-0.15, -0.15, -0.15], radius: 0.15 }
time: { end: period, cfl: 0.64 }
full: { parameters: { period: 3 }, mesh: { cells: [8, 8, 8] }, adaptation: { size: 1/64 } }
