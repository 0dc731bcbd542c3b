format: 1
title: A spinning ring of particles
description: It spreads if the drag time is long, and stays with the gas if that is short. Figures 2 and 3 of Goudon, Jin, Liu and Yan (2013).
solver: fokker-planck
parameters: { epsilon: 1 }
method: { name: asymptotic-preserving, horizon: 0.1 }
mesh: { x: [0, 1], y: [0, 1], cells: [32, 32] }
initial:
  - density: (0.5 + 100*((x - 0.5)^2 + (y - 0.5)^2)) * exp(-40*((x - 0.5)^2 + (y - 0.5)^2))
    velocity:
      - -sin(2*pi*(y - 0.5)) * exp(-20*((x - 0.5)^2 + (y - 0.5)^2))
      - sin(2*pi*(x - 0.5)) * exp(-20*((x - 0.5)^2 + (y - 0.5)^2))
    variance: 1
boundaries: { xmin: wall, xmax: wall, ymin: wall, ymax: wall }
particles: { density: 2, temperature: 1 }
gas: { density: 1, viscosity: 1 }
drag: { law: stokes, time: epsilon }
time: { end: 0.1 }
full: { mesh: { cells: [64, 64] }, velocity_grid: { max: 8, cells: 32 } }
