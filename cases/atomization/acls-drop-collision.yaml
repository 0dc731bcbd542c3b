format: 1
title: Two drops collide head-on
description: Weber number 23 and Ohnesorge number 0.0047, in the plane; at full size in space. Section 3.3.4 of Janodet (2022).
solver: atomization
parameters: { sigma: 1/23, mu: 0.0047*sqrt(sigma) }
mesh: { x: [-2, 2], y: [-2, 2], cells: [80, 80] }
boundaries: { xmin: slip, xmax: slip, ymin: slip, ymax: slip }
scheme: { viscosity_mean: harmonic }
liquid: { density: 1, viscosity: mu, surface_tension: sigma }
gas: { density: 1/829, viscosity: mu/62 }
initial:
  - { shape: sphere, centre: [-0.7, 0], radius: 0.5, velocity: [0.5, 0] }
  - { shape: sphere, centre: [0.7, 0], radius: 0.5, velocity: [-0.5, 0] }
time: { end: 1.5 }
full:
  mesh: { x: [-2.4, 2.4], y: [-1.6, 1.6], z: [-1.6, 1.6], cells: [12, 8, 8] }
  boundaries: { zmin: slip, zmax: slip }
  adaptation: { size: 0.05, layers: 4 }
  initial:
    - { shape: sphere, centre: [-0.7, 0, 0], radius: 0.5, velocity: [0.5, 0, 0] }
    - { shape: sphere, centre: [0.7, 0, 0], radius: 0.5, velocity: [-0.5, 0, 0] }
  budget: { nodes: 150000 }
  time: { end: 7 }
