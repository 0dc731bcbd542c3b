format: 1
title: Dispersion from a point
description: Particles start at rest at one point, in turbulence with constant coefficients. Section 1.4.1 of Dorogan (2012).
solver: turbulent-particles
mesh: { x: [-25, 25], cells: [100] }
initial: [{ position: [0] }]
boundaries: { xmin: outflow, xmax: outflow }
langevin: { model: constants, time: 0.2, diffusion: 10 }
particles: { count: 10000 }
drag: { law: stokes, time: 0.1 }
time: { end: 4, dt: 1e-3 }
