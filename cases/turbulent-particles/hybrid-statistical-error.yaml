format: 1
title: A small sample from a point
description: A hundred particles in four long steps. Sweep the seed and the count to see the error of a mean fall with the root of the count.
solver: turbulent-particles
mesh: { x: [-25, 25], cells: [100] }
initial: [{ position: [0] }]
boundaries: { xmin: outflow, xmax: outflow }
langevin: { model: constants, time: 0.2, diffusion: 10 }
particles: { count: 100 }
drag: { law: stokes, time: 0.1 }
time: { end: 4, dt: 1 }
full: { time: { dt: 1e-2 } }
