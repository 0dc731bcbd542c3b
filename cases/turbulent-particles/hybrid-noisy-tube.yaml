format: 1
title: A tube with a noisy stress
description: The stress in the middle half is drawn anew in each cell and step, as particles would give it. Section 2.4.2 of Dorogan (2012).
solver: turbulent-particles
parameters: { noise: 0.5 }
method: relaxation
scheme: { wave_speed: whitham }
mesh: { x: [-0.5, 0.5], cells: [1000] }
initial:
  - { where: x < 0, density: 1, velocity: [-10] }
  - { where: x >= 0, density: 0.24, velocity: [-282] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
stress: { variance: 1e5, exponent: 2, noise: noise * (abs(x) <= 0.25) }
time: { end: 5e-4 }
full: { mesh: { cells: [30000] } }
