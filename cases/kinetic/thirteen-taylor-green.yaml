format: 1
title: Heavy particles in Taylor-Green vortices
description: >-
  Section 5.2 of Sun, Garmory and Page (2017). Many streams cross, so two nodes give only the broad picture, but
  they keep its symmetry.
solver: kinetic
method: thirteen-moment
mesh: { x: [0, 1], y: [0, 1], cells: [48, 48] }
initial: [{ density: 1 }]
boundaries: { xmin: periodic, xmax: periodic, ymin: periodic, ymax: periodic }
gas: { velocity: [sin(2*pi*x) * cos(2*pi*y), -cos(2*pi*x) * sin(2*pi*y)] }
drag: { law: stokes, time: 1 }
time: { end: 4, cfl: 0.9, max_dt: 0.4/48 }
full: { mesh: { cells: [200, 200] }, time: { max_dt: 0.4/200 } }
