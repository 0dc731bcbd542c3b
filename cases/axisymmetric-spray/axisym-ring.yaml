format: 1
title: Drops from a ring cross each other
description: >-
  Figures 8 and 9 of Aggarwal et al. The inward rays pass through the axis and come out through the others. The units
  are the paper's: 10 cm, 1 m/s, 500 K, and 100 µm for the drops. It gives no constants, so these are chosen.
solver: axisymmetric-spray
parameters: { rays: 6, period: 0.02 }
scheme: { conservative: false }
mesh: { x: [0, 1], y: [0, 1], cells: [20, 20] }
gas: { velocity: [1], temperature: 2, diffusivity: 0.02 }
particles: { density: 1, temperature: 0.7 }
evaporation: { cooling: 0.1, rate: 0.6, convection: 0.3, transfer: 1.5 }
drag: { law: inverse-radius, speed: 2 }
injectors:
  - { radius: [0.1, 0.1], cone: [-0.7, 0.5], speed: 0.8, sizes: 2, rate: 1, period: period, parcels: rays }
time: { end: 3.5, dt: 0.01 }
full: { parameters: { rays: 48, period: 0.005 }, mesh: { cells: [80, 80] }, time: { dt: 0.0025 } }
