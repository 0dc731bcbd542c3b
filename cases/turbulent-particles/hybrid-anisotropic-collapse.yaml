format: 1
title: A disc under an anisotropic stress
description: A dense disc spreads fastest along the main axis of its noisy stress, at 22.5 degrees. Chapter 3 of Dorogan (2012).
solver: turbulent-particles
parameters: { noise: 0.5 }
method: relaxation
scheme: { wave_speed: amin }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [200, 200] }
initial:
  - density: 0.35 + 0.65 * (x^2 + y^2 < 0.01)
boundaries: { xmin: zero-gradient, xmax: zero-gradient, ymin: zero-gradient, ymax: zero-gradient }
stress: { variance: [1.25e5, 0.75e5], covariance: { xy: 0.25e5 }, exponent: 2, noise: noise }
time: { end: 4e-4 }
full: { mesh: { cells: [1000, 1000] } }
