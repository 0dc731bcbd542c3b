format: 1
title: Gas carries two sizes of beads up a channel
description: >-
  Section 7.2 of Passalacqua and Fox (2012), at a mass loading of 51. Collisions between the sizes hold their
  velocities seven times closer together than drag alone would.
solver: kinetic
method: third-order
scheme: { stages: 2, steps_per_drag_time: 10, steps_per_collision_time: 1 }
mesh: { x: [0, 0.032], y: [0, 0.01], cells: [25, 2] }
particles:
  - { diameter: 120e-6, density: 2400 }
  - { diameter: 185e-6, density: 2400 }
packing_limit: 0.61
initial:
  - { species: 1, density: 0.0125, variance: 0.01 }
  - { species: 2, density: 0.0125, variance: 0.01 }
boundaries: { xmin: wall, xmax: wall, ymin: periodic, ymax: periodic }
gas: { model: incompressible, density: 1.2, viscosity: 1.8e-5, mass_flux: { y: 1.2 } }
drag: wen-yu
gravity: [0, -9.81, 0]
collisions: boltzmann
time: { end: 0.2, cfl: 0.1, max_dt: 1e-4 }
full: { mesh: { y: [0, 0.3], cells: [25, 60] }, time: { end: 2, max_dt: 0.1 } }
