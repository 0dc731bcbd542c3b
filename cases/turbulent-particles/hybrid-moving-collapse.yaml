format: 1
title: A dense disc in a stream
description: A slow, dense disc collapses in a fast stream, under a noisy stress. Chapter 3 of Dorogan (2012).
solver: turbulent-particles
parameters: { noise: 0.5 }
method: relaxation
scheme: { wave_speed: amin }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [100, 100] }
initial:
  - { where: x^2 + y^2 < 0.01, density: 1, velocity: [100, 0] }
  - { where: x^2 + y^2 >= 0.01, density: 0.35, velocity: [290 / 0.35, 0] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient, ymin: zero-gradient, ymax: zero-gradient }
stress: { variance: 1e5, exponent: 2, noise: noise }
time: { end: 4e-4 }
full: { mesh: { cells: [1000, 100] } }
