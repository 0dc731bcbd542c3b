format: 1
title: A flock mills in a box
description: Between four walls a vortex forms, with an almost empty centre. Figures 11 and 12 of Chen, Huang, Yong and Zhang.
solver: vicsek
parameters: { n: 20 }
method: { name: poisson-eqmom, n: 8 }
mesh: { x: [-5, 5], y: [-5, 5], cells: [n, n] }
initial:
  - density: 1
    # A scrambled field that other codes can repeat. "heading: random" draws one from the seed.
    heading: >-
      2*pi/101 * mod((37*floor((x + 5)*n/10) + 17*floor((y + 5)*n/10) + 29) * floor((x + 5)*n/10)
      + (61*floor((y + 5)*n/10) + 11) * floor((y + 5)*n/10), 101) - pi
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
collisions: { model: vicsek, alignment: 1, noise: 0.2 }
time: { end: 200, dt: 2.5 / n }
full: { parameters: { n: 50 } }
