format: 1
title: A shock meets a folding cloud, St = 10
description: >-
  After Liu, Wang and Fox (2011), section 4.1.3. The gas obeys Burgers' equation, coupled both ways.
  The particles hardly feel it, and fold into five branches.
solver: kinetic
method: { name: level-set, periodic_phi: true, velocity_grid: { x: [-1.5, 1.5], nodes: [121] } }
mesh: { x: [-1, 1], cells: [200] }
initial:
  - { density: exp(-25 * x^2), velocity: [-sin(2*pi*x) * abs(sin(2*pi*x))] }
boundaries: { xmin: zero-gradient, xmax: zero-gradient }
gas: { model: burgers, velocity: [x < 0] }
drag: { law: stokes, time: 10 }
time: { end: 0.5 }
output: { times: [0.1, 0.2], nodes: true }
full: { mesh: { cells: [400] }, method: { velocity_grid: { nodes: [241] } } }
