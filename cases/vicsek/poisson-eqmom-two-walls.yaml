format: 1
title: A flock swings between two walls
description: The flows along the two walls run in opposite directions, and a wave crosses between them. Figures 9 and 10 of Chen, Huang, Yong and Zhang.
solver: vicsek
parameters: { n: 20 }
method: { name: poisson-eqmom, n: 8 }
mesh: { x: [-5, 5], y: [-5, 5], cells: [n, n] }
initial:
  - { density: 1, heading: -sign(x) }
boundaries: { xmin: wall, xmax: wall, ymin: periodic, ymax: periodic }
collisions: { model: vicsek, alignment: 1, noise: 0.2 }
time: { end: 300, dt: 2.5 / n }
full: { parameters: { n: 50 } }
