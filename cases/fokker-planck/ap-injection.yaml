format: 1
title: Particles are shot into a gas at rest
description: The shorter the drag time, the less far they get. Figure 9 of Goudon, Jin, Liu and Yan (2013), with a smaller velocity box and so less inflow.
solver: fokker-planck
parameters: { epsilon: 1e-3 }
method: { name: asymptotic-preserving, horizon: 0.5 }
mesh: { x: [0, 1], y: [0, 1], cells: [20, 20] }
velocity_grid: { max: 4, cells: 16 }
initial:
  - { density: 1e-10, variance: 1 }
boundaries:
  xmin:
    type: wall
    streams:
      - { where: abs(y - 0.5) < 0.05, distribution: vx > 2 and vx < 3 }
  xmax: wall
  ymin: wall
  ymax: wall
particles: { density: 2, temperature: 1 }
gas: { density: 1, viscosity: 1e-3 }
drag: { law: stokes, time: epsilon }
time: { end: 0.5 }
full: { method: { name: asymptotic-preserving, horizon: 5 }, mesh: { cells: [40, 40] }, velocity_grid: { max: 6, cells: 24 }, time: { end: 5 } }
