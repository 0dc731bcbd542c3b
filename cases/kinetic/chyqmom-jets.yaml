format: 1
title: Two jets cross in a rising gas
description: >-
  After section 3.4 of Li and Marchisio (2022), whose slots and drag time are not given. Drag bends the jets
  upward after they have crossed.
solver: kinetic
parameters: { updraught: 1, St: 1 }
method: { name: chyqmom, speed_limit: 2.5 }
mesh: { x: [0, 1], y: [0, 1], cells: [50, 50] }
boundaries:
  xmin: periodic
  xmax: periodic
  ymin:
    type: wall
    streams:
      - { where: 0.2 < x < 0.3, density: 1, velocity: [1, 1] }
      - { where: 0.7 < x < 0.8, density: 1, velocity: [-1, 1] }
  ymax: outflow
gas: { velocity: [0, updraught] }
drag: { law: stokes, time: St }
time: { end: 1.5, cfl: 0.9, max_dt: 0.2/50 }
full: { mesh: { cells: [200, 200] }, time: { max_dt: 0.2/200 } }
