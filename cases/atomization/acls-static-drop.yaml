format: 1
title: A drop at rest
description: Any motion is the error of the curvature. Density ratio 1000, Laplace number 2e6; section 3.3.2 of Janodet (2022).
solver: atomization
parameters: { mu: sqrt(0.4/2e6), viscous_times: 3000 }
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [50, 58], lattice: regular }
boundaries: { xmin: slip, xmax: slip, ymin: slip, ymax: slip }
liquid: { density: 1, viscosity: mu, surface_tension: 1 }
gas: { density: 1e-3, viscosity: mu/50 }
initial:
  - { shape: sphere, centre: [0.003, 0.003], radius: 0.2 }
time: { end: 0.4*mu*viscous_times }
full: { parameters: { viscous_times: 10000 } }
