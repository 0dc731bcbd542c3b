format: 1
title: A shock tube along the diagonal
description: A plane Riemann problem askew to the mesh, under a noisy stress. Chapter 3 of Dorogan (2012).
solver: turbulent-particles
parameters: { noise: 0.5 }
method: relaxation
scheme: { wave_speed: amin }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [100, 100] }
initial:
  - density: 0.675 - 0.325 * sign(x + y) * (abs(x + y) > 1e-9)
boundaries: { xmin: zero-gradient, xmax: zero-gradient, ymin: zero-gradient, ymax: zero-gradient }
stress: { variance: 1e5, exponent: 2, noise: noise }
time: { end: 4e-4 }
