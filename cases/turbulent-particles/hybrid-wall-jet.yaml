format: 1
title: Dust in a wall jet
description: Particles spread from a jet along a wall into a slower stream, by the hybrid method. The geometry is that of Dorogan (2012); the gas fields are a stand-in.
solver: turbulent-particles
parameters: { d: 0.05, dt: 2.5e-3, per_step: 40 }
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
