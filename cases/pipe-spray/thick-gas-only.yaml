format: 1
title: A shock tube in the pipe
description: >-
  The gas alone, with a jump in its density: a shock runs to the right and a rarefaction to the left.
solver: pipe-spray
mesh: { x: [0, 20], cells: [500] }
pipe: { diameter: 0.5 }
gas: { density: 1, pressure: 1e5, gamma: 1.4 }
particles: { density: 1100 }
drag: none
initial:
  - { where: x < 10, gas: { density: 2 } }
boundaries:
  xmin: { type: inflow, mass_flux: 0 }
  xmax: { type: outflow, pressure: 1e5 }
time: { end: 0.015, dt: 4.8e-5 }
