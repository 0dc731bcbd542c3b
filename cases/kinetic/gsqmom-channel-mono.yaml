format: 1
title: Gas carries beads up a channel
description: >-
  Section 7.1 of Passalacqua and Fox (2012). The mass flux of the gas is fixed, and the pressure gradient follows.
  The flow is uniform along the channel, so four rows of cells show all of it.
solver: kinetic
method: third-order
scheme: { stages: 2, steps_per_drag_time: 10, steps_per_collision_time: 1 }
mesh: { x: [0, 0.1], y: [0, 0.02], cells: [20, 4] }
initial: [{ density: 0.001, variance: 0.1 }]
boundaries: { xmin: wall, xmax: wall, ymin: periodic, ymax: periodic }
gas: { model: incompressible, density: 1.2, viscosity: 1.73e-4, mass_flux: { y: 2.42 } }
particles: { diameter: 252.9e-6, density: 1500 }
drag: wen-yu
gravity: [0, -9.81, 0]
collisions: { model: es-bgk, time: dense-spheres }
time: { end: 0.5, cfl: 0.1 }
full: { mesh: { y: [0, 1], cells: [20, 200] }, time: { end: 5 } }
