format: 1
title: A cloud in a swirl
description: The smooth problem on which Goudon, Jin, Liu and Yan (2013) measure their order, which is 2 for every drag time.
solver: fokker-planck
parameters: { epsilon: 1e-5 }
method: { name: asymptotic-preserving, horizon: 0.025 }
scheme: { limiter: none }
mesh: { x: [0, 1], y: [0, 1], cells: [32, 32] }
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
time: { end: 0.025 }
full: { mesh: { cells: [128, 128] } }
