format: 1
title: A cone of drops cools a hot stream
description: >-
  Figures 2-5 of Aggarwal et al., on their base grid. The units are the paper's: 10 cm, 1 m/s, 500 K, and 100 µm for
  the drops. It gives no constants, so these are chosen.
solver: axisymmetric-spray
parameters: { rays: 6, period: 0.02 }
scheme: { conservative: false }
mesh: { x: [0, 1], y: [0, 1], cells: [20, 20] }
gas: { velocity: [1], temperature: 2, diffusivity: 0.02 }
particles: { density: 1, temperature: 0.7 }
evaporation: { cooling: 0.1, rate: 0.6, convection: 0.3, transfer: 1.5 }
drag: { law: inverse-radius, speed: 2 }
injectors:
  - { radius: 0.15, cone: atan(0.15 / 0.25), speed: 0.8, sizes: 2, rate: 1, period: period, parcels: rays }
time: { end: 3, dt: 0.01 }
output: { times: [0.5] }
full: { parameters: { rays: 48, period: 0.005 }, mesh: { cells: [80, 80] }, time: { dt: 0.0025 } }
