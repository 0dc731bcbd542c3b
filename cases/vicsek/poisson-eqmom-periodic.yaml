format: 1
title: Order out of random headings
description: In a periodic square the whole flock comes to fly one way. Figures 7 and 8 of Chen, Huang, Yong and Zhang.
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
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
collisions: { model: vicsek, alignment: 1, noise: 0.2 }
time: { end: 200, dt: 2.5 / n }
full: { parameters: { n: 50 } }
