format: 1
title: Tracers from a point
description: The drag time is a hundredth of the step, so the particles follow the gas that they see. Section 1.4.1 of Dorogan (2012).
solver: turbulent-particles
mesh: { x: [-12, 12], cells: [100] }
initial: [{ position: [0] }]
boundaries: { xmin: outflow, xmax: outflow }
langevin: { model: constants, time: 0.1, diffusion: 10 }
particles: { count: 10000 }
drag: { law: stokes, time: 1e-5 }
time: { end: 4, dt: 1e-3 }
