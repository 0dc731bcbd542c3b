format: 1
title: A shock tube that runs into a pressureless spray
description: >-
  Figure 1 of Boileau et al. (2010), who do not state their gamma. The variance is twice the internal energy, and gives a
  pressure of 1.1.
solver: kinetic
parameters: { gamma: 1.4 }
method: { name: relaxation, mode: hybrid, gamma: gamma, min_sound_speed: 1e-5 }
scheme: { order: 2 }
mesh: { x: [0, 1], cells: [80] }
initial:
  - { where: x < 0.5, density: 1, variance: 2 * 1.1 / (gamma - 1) }
  - { where: x >= 0.5, density: 0.125 }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
time: { end: 0.1644 }
full: { mesh: { cells: [1280] } }
