format: 1
title: The steepest pipe of a sweep
description: >-
  Section 4.3 of Benjelloun et al., at the limit of the model. Vary parameters.angle from 0 to 1.4, and read
  max_average_volume_fraction and max_average_gas_pressure. The paper shows its pipes only in figures, so this one is a
  stand-in: level, a climb, and level again.
solver: pipe-spray
parameters: { angle: 1.4, area: pi * 0.25^2 }
scheme: { drag: explicit }
mesh: { x: [0, 20], cells: [200] }
pipe:
  diameter: 0.5
  angle: angle * cos(pi / 6 * min(max(abs(x - 10) - 1, 0), 3))^2
gas: { density: 1, pressure: 1e5, gamma: 1.4 }
particles: { density: 1100 }
drag: { law: constant, coefficient: 1e-5 }
collisions: none
initial:
  - gas: { velocity: [100] }
boundaries:
  xmin: { type: inflow, mass_flux: 100 }
  xmax: { type: outflow, pressure: 8e4 }
injectors:
  - { rate: 5e5 * area, speed: 250, sizes: { name: uniform, min: 0.02, max: 0.04 }, sampling: random }
parcels: { weight: 2 * area }
averages: { start: 0.78 }
time: { end: 0.9, dt: 1.5e-4 }
full: { mesh: { cells: [500] }, parcels: { weight: 0.05 * area }, time: { dt: 6e-5 } }
