format: 1
title: Colliding particles in a vertical channel, St = 238
description: >-
  Section 6.3 of Fox (2008), in units of the half width and the gas speed. The gas rises along y between walls at
  x = ±1. The first 1000 time units have a high loading, to settle quickly.
solver: kinetic
parameters: { loading: 0.19, settling: 0.3088 }
method: { name: third-order, order: [y, x, z] }
mesh: { x: [-1, 1], cells: [40] }
initial: [{ density: 1, velocity: [0, 1 - settling, 0], variance: 1e-4 }]
boundaries: { xmin: wall, xmax: wall }
gas: { velocity: [0, "max(1 - x^2, 0)^0.2", 0] }
drag: { law: schiller-naumann, time: 6344, reynolds: 1782 }
gravity: [0, -6.06e-4, 0]
collisions: { model: bgk, time: "7.217e-3 / ((t < 1000 ? 0.5 : loading) * density * sqrt(temperature))" }
time: { end: 4000, cfl: 0.5, max_dt: 0.5 }
full: { mesh: { cells: [100] } }
