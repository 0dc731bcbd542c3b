format: 1
title: A thick spray climbs a gentle slope
description: >-
  The first test of Benjelloun et al. Large drops take up 3 % of the pipe, and crowd where it rises. The paper shows
  its pipes only in figures, so this one is a stand-in: level, a climb, and level again.
solver: pipe-spray
parameters: { angle: 0.6, area: pi * 0.25^2 }
scheme: { drag: explicit }
mesh: { x: [0, 20], cells: [200] }
pipe:
  diameter: 0.5
  angle: angle * cos(pi / 6 * min(max(abs(x - 10) - 1, 0), 3))^2
gas: { density: 1, pressure: 1e5, gamma: 1.4 }
particles: { density: 1100 }
drag: { law: constant, coefficient: 1e-5 }
collisions: hard-spheres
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
output: { times: [0, 0.012, 0.036, 0.06, 0.12, 0.36, 0.6] }
full: { mesh: { cells: [500] }, parcels: { weight: 0.05 * area }, time: { dt: 6e-5 } }
