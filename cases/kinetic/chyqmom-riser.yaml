format: 1
title: Clusters in a riser
description: >-
  After section 3.6 of Li and Marchisio (2022), who give neither its size nor its materials. The stand-ins are the
  channel and the beads of Passalacqua and Fox (2012), at a volume fraction of 1 % that is disturbed by 1 % of itself.
solver: kinetic
parameters: { speed: 2, fraction: 0.01 }
method: chyqmom
scheme: { order: 2, steps_per_drag_time: 5, steps_per_collision_time: 5 }
mesh: { x: [0, 0.1], y: [0, 1], cells: [10, 50] }
initial:
  - density: fraction * (1 + 0.01 * sin(9973 * x + 4e5 * y * (x + y)))
    velocity: [0, speed]
    variance: 1e-3
boundaries: { xmin: wall, xmax: wall, ymin: periodic, ymax: periodic }
gas:
  model: incompressible
  density: 1.2
  viscosity: 1.74e-4
  velocity: [0, speed]
  mass_flux: { y: 1.2 * (1 - fraction) * speed }
particles: { diameter: 252.9e-6, density: 1500 }
drag: wen-yu
gravity: [0, -9.81]
collisions: { model: es-bgk, time: dense-spheres, restitution: 1 }
time: { end: 0.3 }
full: { mesh: { cells: [20, 200] }, time: { end: 2.4 } }
