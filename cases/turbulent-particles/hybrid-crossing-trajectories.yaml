format: 1
title: Settling through turbulence
description: Particles that fall through the eddies forget them sooner, and more so across their path than along it. The mesh is one cell, so that all share one mean slip.
solver: turbulent-particles
mesh: { x: [-2, 2], y: [-2, 2], cells: [1, 1] }
initial: [{ position: [0, 0] }]
boundaries: { xmin: outflow, xmax: outflow, ymin: outflow, ymax: outflow }
gas: { k: 0.06, epsilon: 0.3 }
langevin: full
particles: { count: 20000 }
drag: { law: stokes, time: 0.05 }
gravity: [0.6 * 9.81, -0.8 * 9.81]
time: { end: 3, dt: 2e-3 }
