format: 1
title: Particles in white noise
description: The seen gas forgets in a hundredth of the step, so the particles move as Brownian ones. Section 1.4.1 of Dorogan (2012).
solver: turbulent-particles
mesh: { x: [-0.12, 0.12], cells: [100] }
initial: [{ position: [0] }]
boundaries: { xmin: outflow, xmax: outflow }
langevin: { model: constants, time: 1e-5, diffusion: 1e3 }
particles: { count: 10000 }
drag: { law: stokes, time: 0.1 }
time: { end: 4, dt: 1e-3 }
