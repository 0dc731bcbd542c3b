format: 1
title: The order in time
description: The cloud in a swirl with a drag time of a few steps, where the split of the drag decides the order.
solver: fokker-planck
parameters: { epsilon: 1e-2 }
method: { name: asymptotic-preserving, horizon: 0.025 }
scheme: { limiter: none }
mesh: { x: [0, 1], y: [0, 1], cells: [16, 16] }
initial:
  - density: 1e-10 + exp(-80*((x - 0.5)^2 + (y - 0.5)^2))
    velocity: ["sin(pi*x)^2 * sin(2*pi*y)", "-sin(pi*y)^2 * sin(2*pi*x)"]
    variance: 1
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
particles: { density: 2, temperature: 1 }
gas:
  density: 1
  viscosity: 1
  velocity: ["sin(pi*x)^2 * sin(2*pi*y)", "-sin(pi*y)^2 * sin(2*pi*x)"]
drag: { law: stokes, time: epsilon }
time: { end: 0.025, dt: 1/480 }
