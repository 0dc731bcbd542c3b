format: 1
title: Two warm clouds crossing at a right angle
description: >-
  The clouds meet at the centre and go on, each with its own spread of velocities. One Gaussian would merge them on the diagonal.
solver: kinetic
method: { name: gaussian-eqmom, limiter: [2, 3] }
mesh: { x: [0, 1], y: [0, 1], cells: [64, 64] }
initial:
  - { density: exp(-((x - 0.25)^2 + (y - 0.5)^2)/(2*0.05^2)), velocity: [1, 0], variance: 1e-3 }
  - { density: exp(-((x - 0.5)^2 + (y - 0.25)^2)/(2*0.05^2)), velocity: [0, 1], variance: 1e-3 }
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
time: { end: 0.5, cfl: 0.9, max_dt: 1/1280 }
