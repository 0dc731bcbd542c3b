format: 1
title: Particles are flung out of Taylor-Green vortices
description: >-
  Appendix C of Li and Marchisio (2022). Particles leave the vortices and cross in the lanes between them.
solver: kinetic
parameters: { St: 0.5 }
method: { name: chyqmom, speed_limit: 2 }
mesh: { x: [0, 1], y: [0, 1], cells: [50, 50] }
initial: [{ density: 1 }]
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
gas: { velocity: [sin(2*pi*x) * cos(2*pi*y), -cos(2*pi*x) * sin(2*pi*y)] }
drag: { law: stokes, time: St }
time: { end: 1, cfl: 0.9, max_dt: 0.2/50 }
full: { mesh: { cells: [100, 100] }, time: { end: 4, max_dt: 0.2/100 } }
