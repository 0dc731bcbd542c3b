format: 1
title: The cone with three rays
description: >-
  Figure 6 of Aggarwal et al. Give it the table of nodes of axisym-cone as its reference, and relative_difference is
  the figure. The units are the paper's: 10 cm, 1 m/s, 500 K, and 100 µm for the drops. It gives no constants, so
  these are chosen.
solver: axisymmetric-spray
parameters: { rays: 3, period: 0.02 }
scheme: { conservative: false }
mesh: { x: [0, 1], y: [0, 1], cells: [20, 20] }
gas: { velocity: [1], temperature: 2, diffusivity: 0.02 }
particles: { density: 1, temperature: 0.7 }
evaporation: { cooling: 0.1, rate: 0.6, convection: 0.3, transfer: 1.5 }
drag: { law: inverse-radius, speed: 2 }
injectors:
  - { radius: 0.15, cone: atan(0.15 / 0.25), speed: 0.8, sizes: 2, rate: 1, period: period, parcels: rays }
time: { end: 3, dt: 0.01 }
