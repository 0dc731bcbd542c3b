format: 1
title: Two beams of unequal spheres come to equilibrium
description: >-
  One periodic cell without forces. Collisions share the energy equally, so the small spheres end with eight times the
  variance of the large.
solver: pipe-spray
mesh: { x: [0, 100], cells: [1] }
pipe: { diameter: 0.5 }
gas: { density: 1, pressure: 1e5 }
particles: { density: 1100 }
drag: none
gravity: [0, 0]
boundaries: { xmin: periodic, xmax: periodic }
injectors:
  - { count: 1e4, length: 100, speed: 8, sizes: 0.02 }
  - { count: 1e4, position: [100], direction: [-1], length: 100, speed: 1, sizes: 0.04 }
parcels: { weight: 1 }
time: { end: 4, dt: 0.02 }
