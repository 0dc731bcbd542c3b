format: 1
title: Particles in a lid-driven cavity
description: The case of Vikas, Wang, Passalacqua and Fox (2010). The vortex flings particles at the walls, and their paths cross in the top right corner.
solver: kinetic
parameters:
  reynolds: 100
  loading: 2.5
  stokes: 1
  knudsen: 1
  mach: 0.2
  # Equations 35 to 38 give fraction (1 - fraction) = product.
  product: stokes / (4 * loading * reynolds * knudsen^2)
  fraction: (1 - sqrt(1 - 4 * product)) / 2
method: third-order
scheme: { order: 2, stages: 2 }
mesh: { x: [0, 1], y: [0, 1], cells: [16, 16], quadrilateral_layers: 2 }
initial: [{ density: fraction, velocity: [0, 0], variance: 1e-6 }]
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: { type: wall, gas_velocity: [1, 0] } }
gas: { model: compressible, density: 1, pressure: 1 / (1.4 * mach^2), viscosity: 1 / reynolds, limiter: none }
particles: { diameter: 6 * sqrt(2) * fraction * knudsen, density: loading * (1 - fraction) / fraction }
drag: wen-yu
collisions: { model: bgk, time: dense-spheres }
time: { end: 20 }
full: { mesh: { cells: [64, 64], quadrilateral_layers: 6 } }
