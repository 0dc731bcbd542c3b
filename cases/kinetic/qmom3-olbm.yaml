format: 1
title: Fixed velocities, as in lattice Boltzmann methods
description: >-
  Appendix B of Fox (2008). Three fixed velocities carry a small pulse in a drifting gas. With a drift of 2 a
  weight turns negative, which the adaptive nodes of the other methods never do.
solver: kinetic
parameters: { drift: 0.3 }
method: { name: off-lattice, velocities: [-sqrt(3), 0, sqrt(3)] }
mesh: { x: [0, 1], cells: [200] }
initial: [{ density: 1 + 0.1*exp(-200*(x - 0.5)^2), velocity: [drift], variance: 1 }]
boundaries: { xmin: periodic, xmax: periodic }
collisions: { model: bgk, time: 0.005, temperature: 1 }
time: { end: 0.2 }
