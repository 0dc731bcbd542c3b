format: 1
title: A wall jet with a computed gas
description: The gas comes from the k-epsilon solver, and the particles follow in its frozen fields. Case B of Dorogan (2012), section 1.4.3; the inlet's turbulence is a stand-in.
solver: turbulent-particles
parameters: { d: 0.05, dt: 1e-3, per_step: 10 }
method: hybrid
mesh: { x: [0, 1], y: [0, 0.2], cells: [100, 20] }
boundaries:
  xmin:
    type: inflow
    where: y < d
    density: 1e-4
    gas_velocity: [1 + 0.5 * (y < d), 0]
    gas_k: 1.5 * (0.05 * (1 + 0.5 * (y < d)))^2
    gas_epsilon: 0.164 * (1.5 * (0.05 * (1 + 0.5 * (y < d)))^2)^1.5 / (0.1 * d)
  xmax: outflow
  ymin: wall
  ymax: outflow
gas: { model: k-epsilon, density: 1.2, viscosity: 1.85e-5 }
langevin: simple
particles: { diameter: 1e-5, density: 2000, rate: per_step / dt }
drag: stokes
averages: { start: 2 }
sections: [5 * d, 10 * d, 15 * d, 20 * d]
time: { end: 5, dt: dt }
full: { parameters: { per_step: 110 }, mesh: { cells: [200, 40] }, gas: { cells: [400, 80] } }
