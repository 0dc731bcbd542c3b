format: 1
title: A uniform sink in a stream
description: >-
  There are no drops. The steady temperature is the line 2 - 0.5 (x + 0.02), which the scheme and both its axial
  boundaries give exactly.
solver: axisymmetric-spray
scheme: { conservative: false }
mesh: { x: [0, 1], y: [0, 1], cells: [20, 20] }
gas: { velocity: [1], temperature: 2, diffusivity: 0.02, heating: -0.5 }
particles: { density: 1, temperature: 0.7 }
evaporation: { cooling: 0, rate: 0.6, convection: 0, transfer: 1.5 }
drag: { law: inverse-radius, speed: 2 }
time: { end: 4, dt: 0.02 }
