format: 1
title: A flock thins out
description: A rarefaction wave, which tends to that of the hydrodynamic limit. Figure 4 of Chen, Huang, Yong and Zhang.
solver: vicsek
parameters: { epsilon: 0.1 }
method: { name: poisson-eqmom, n: 12 }
mesh: { x: [-5, 5], cells: [200] }
initial:
  - { where: x < 0, density: 2, heading: 1.7 }
  - { where: x >= 0, density: 0.218, heading: 0.5 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
collisions: { model: vicsek, alignment: 1, noise: 0.2, time: epsilon }
time: { end: 4 }
full: { mesh: { cells: [1000] }, parameters: { epsilon: 0.01 } }
