format: 1
title: A shear layer under a shear stress
description: The shear waves carry the jump of the velocity along the faces, which a passive scalar would leave standing.
solver: turbulent-particles
method: relaxation
scheme: { wave_speed: amin }
mesh: { x: [-0.5, 0.5], cells: [200] }
initial: [{ density: 1, velocity: [0, -10 * sign(x)] }]
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
stress: { variance: [1.25e5, 0.75e5], covariance: { xy: 2.5e4 }, exponent: 2 }
time: { end: 5e-4 }
full: { mesh: { cells: [800] } }
