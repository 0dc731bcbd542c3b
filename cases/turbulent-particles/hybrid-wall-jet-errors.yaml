format: 1
title: The noise of few particles
description: The wall jet, on its stand-in gas fields, with two particles a cell. The finite volumes' copy of the density is far smoother than the particles' own.
solver: turbulent-particles
parameters: { d: 0.05, dt: 2.5e-3, per_step: 8 }
method: hybrid
mesh: { x: [0, 1], y: [0, 0.2], cells: [100, 20] }
boundaries:
  xmin: { type: inflow, where: y < d, density: 1e-4 }
  xmax: outflow
  ymin: wall
  ymax: outflow
gas:
  velocity:
    - 1 + 0.25 * (erf((y + d) / (0.005 + 0.03 * x)) - erf((y - d) / (0.005 + 0.03 * x)))
    - 0.0075 / sqrt(pi) * (exp(-((y - d) / (0.005 + 0.03 * x))^2) - exp(-((y + d) / (0.005 + 0.03 * x))^2))
  k: 0.002 + 0.008 * exp(-((y - d) / (0.005 + 0.03 * x))^2)
  epsilon: 0.4 * (0.002 + 0.008 * exp(-((y - d) / (0.005 + 0.03 * x))^2))^1.5 / (0.005 + 0.03 * x)
  pressure_gradient: # of -2/3 of the density times k
    - -1.2 * 4 / 3 * 0.008 * exp(-((y - d) / (0.005 + 0.03 * x))^2) * 0.03 * (y - d)^2 / (0.005 + 0.03 * x)^3
    - 1.2 * 4 / 3 * 0.008 * exp(-((y - d) / (0.005 + 0.03 * x))^2) * (y - d) / (0.005 + 0.03 * x)^2
  density: 1.2
  viscosity: 1.85e-5
langevin: simple
particles: { diameter: 1e-5, density: 2000, rate: per_step / dt }
drag: stokes
averages: { start: 1.2 }
sections: [0.25, 0.5, 0.75]
time: { end: 2.5, dt: dt }
full: { parameters: { dt: 6.25e-4, per_step: 290 }, mesh: { cells: [400, 80] } }
