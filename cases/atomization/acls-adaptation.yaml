format: 1
title: The mesh follows a rising bubble
description: The first case of Hysing et al. (2009), on a mesh that is four times coarser away from the surface.
solver: atomization
mesh: { x: [0, 1], y: [0, 2], cells: [8, 16] }
adaptation: { size: 1/32, layers: 6 }
boundaries: { xmin: slip, xmax: slip, ymin: wall, ymax: wall }
liquid: { density: 1000, viscosity: 10, surface_tension: 24.5 }
gas: { density: 100, viscosity: 1 }
gravity: [0, -0.98]
initial:
  - { fluid: liquid }
  - { shape: sphere, centre: [0.5, 0.5], radius: 0.25, fluid: gas }
time: { end: 3 }
