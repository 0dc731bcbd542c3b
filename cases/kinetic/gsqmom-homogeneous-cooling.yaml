format: 1
title: Inelastic spheres cool by their collisions
description: One cell of hard spheres with the Boltzmann integral over eight nodes. The temperature follows Haff's law.
solver: kinetic
method: third-order
mesh: { x: [0, 1], cells: [1] }
initial: [{ density: 0.02, velocity: [0.3, 0, -0.2], variance: 1 }]
boundaries: { xmin: periodic, xmax: periodic }
particles: { diameter: 1e-3 }
collisions: { model: boltzmann, restitution: 0.95, order: 2 }
time: { end: 0.2, dt: 5e-5 }
