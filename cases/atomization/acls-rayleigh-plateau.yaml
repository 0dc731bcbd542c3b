format: 1
title: A column of water breaks into drops
description: The Rayleigh-Plateau instability, in units of the radius and the capillary time. Section 3.3.3 of Janodet (2022).
solver: atomization
parameters: { wavelength: 12, mu: 18530^-0.5 }
mesh: { x: [0, wavelength], y: [-2, 2], z: [-2, 2], cells: [36, 12, 12] }
boundaries: { xmin: periodic, xmax: periodic, ymin: slip, ymax: slip, zmin: slip, zmax: slip }
scheme: { viscosity_mean: harmonic }
liquid: { density: 1, viscosity: mu, surface_tension: 1 }
gas: { density: 1/829, viscosity: mu/62 }
initial:
  - { level: 1 - 0.06*cos(2*pi*x/wavelength) - sqrt(y^2 + z^2) }
time: { end: 3*sqrt(2) }
full:
  mesh: { y: [-3, 3], z: [-3, 3], cells: [18, 9, 9] }
  adaptation: { size: 1/6 }
  scheme: { viscosity_mean: arithmetic }
  time: { end: 10*sqrt(2) }
