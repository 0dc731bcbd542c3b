format: 1
title: A shock in a flock
description: A shock, which sharpens as the collision time falls. Figure 5 of Chen, Huang, Yong and Zhang.
solver: vicsek
parameters: { epsilon: 0.1 }
method: { name: poisson-eqmom, n: 12 }
mesh: { x: [-5, 5], cells: [200] }
initial:
  - { where: x < 0, density: 1, heading: 1.5 }
  - { where: x >= 0, density: 2, heading: 1.83 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
collisions: { model: vicsek, alignment: 1, noise: 0.2, time: epsilon }
time: { end: 4 }
full: { mesh: { cells: [1000] }, parameters: { epsilon: 0.01 } }
