format: 1
title: A tube with a sonic point
description: A fan that passes through the speed of sound, and a shock. Section 2.4.1 of Dorogan (2012), with the pressure 1e5 times the cube of the density.
solver: turbulent-particles
method: relaxation
scheme: { wave_speed: whitham }
mesh: { x: [-0.5, 0.5], cells: [800] }
initial:
  - { where: x < 0, density: 1, velocity: [100] }
  - { where: x >= 0, density: 0.35, velocity: [290] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
stress: { variance: 1e5, exponent: 2 }
time: { end: 5e-4 }
full: { mesh: { cells: [30000] } }
