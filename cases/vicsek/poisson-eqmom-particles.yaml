format: 1
title: The milling flock, bird by bird
description: The microscopic Vicsek model between four walls, from random places and headings. Figure 11 of Chen, Huang, Yong and Zhang.
solver: vicsek
method: { name: particles, count: 2500, radius: 0.4 }
mesh: { x: [-5, 5], y: [-5, 5], cells: [20, 20] }
initial:
  - { density: 1 }
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
collisions: { model: vicsek, alignment: 1, noise: 0.2 }
time: { end: 200, dt: 0.04 }
full: { method: { name: particles, count: 10000, radius: 0.2 }, time: { end: 300, dt: 0.01 } }
