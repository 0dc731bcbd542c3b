format: 1
title: A particle without noise
description: The drag time and the forcing grow with time, which shows the first order of the scheme. Equation 1.4.26 of Dorogan (2012), whose clock starts at 0.1.
solver: turbulent-particles
mesh: { x: [-1, 1], cells: [10] }
initial: [{ position: [0], velocity: [1], seen_velocity: [1] }]
boundaries: { xmin: outflow, xmax: outflow }
langevin: { model: constants, time: 0.2, forcing: [t + 0.1] }
particles: { count: 1 }
drag: { law: stokes, time: t + 0.1 }
time: { end: 1, dt: 1e-3 }
