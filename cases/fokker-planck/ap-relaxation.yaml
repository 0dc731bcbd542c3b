format: 1
title: The approach to equilibrium
description: After one step the distance from the Maxwellian is of the order of the drag time. Figure 4 of Goudon, Jin, Liu and Yan (2013).
solver: fokker-planck
parameters: { epsilon: 1e-5 }
method: { name: asymptotic-preserving, horizon: 0.5 }
mesh: { x: [0, 1], y: [0, 1], cells: [16, 16] }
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
time: { end: 20/480 }
