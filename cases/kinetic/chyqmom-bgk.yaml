format: 1
title: Collisions cool a uniform cloud
description: >-
  The ES-BGK model of Li and Marchisio (2022) in one cell. Inelastic collisions lower the temperature and, faster,
  the shear stress.
solver: kinetic
parameters: { e: 0.9 }
method: chyqmom
mesh: { x: [0, 1], y: [0, 1], cells: [1, 1] }
initial: [{ density: 2, velocity: [0.3, -0.2], variance: [1.5, 0.5], covariance: { xy: 0.4 } }]
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
collisions: { model: es-bgk, time: 1, restitution: e }
time: { end: 1, max_dt: 0.02 }
