format: 1
title: A very dense drop coasts
description: A million times denser than the gas, it should cross the box once and keep its shape and speed.
solver: atomization
mesh: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [64, 64] }
boundaries: { xmin: periodic, xmax: periodic, ymin: slip, ymax: slip }
liquid: { density: 1e6 }
gas: { density: 1 }
initial:
  - { shape: sphere, centre: [0, 0], radius: 0.15, velocity: [1, 0] }
time: { end: 1, cfl: 0.3 }
