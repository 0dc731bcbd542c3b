format: 1
title: A shock tube in the Euler limit
description: >-
  Section 6.1 of Fox (2008). With instant collisions and three velocity components the particles are a monatomic
  gas.
solver: kinetic
parameters: { kappa: 0, ratio: 3.093 }
method: third-order
mesh: { x: [0, 1], cells: [400] }
components: 3
initial:
  - { where: x < 0.5, density: 1, variance: 1 }
  - { where: x > 0.5, density: 1/ratio, variance: 1 }
boundaries: { xmin: wall, xmax: wall }
collisions: { model: bgk, time: kappa/density }
time: { end: 0.23, cfl: 0.5, max_dt: "kappa > 0 ? kappa/10 : 1" }
