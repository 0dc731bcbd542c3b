format: 1
title: A gas gives momentum to particles, and warms
description: A uniform gas overtakes particles at rest, 2.5 times its own mass, until both move at 2/7 of its speed.
solver: kinetic
parameters: { fraction: 1.001002e-3, loading: 2.5 }
method: third-order
mesh: { x: [0, 1], y: [0, 1], cells: [4, 4], quadrilateral_layers: 1 }
initial: [{ density: fraction, velocity: [0, 0], variance: 1e-6 }]
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
gas: { model: compressible, density: 1, pressure: 1 / (1.4 * 0.2^2), viscosity: 0.01, velocity: [1, 0] }
particles: { diameter: 8.493784e-3, density: loading * (1 - fraction) / fraction }
drag: wen-yu
time: { end: 10 }
