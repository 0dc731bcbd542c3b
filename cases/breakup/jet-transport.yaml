format: 1
title: Fast drops break and stop
description: >-
  Breakup and drag together, after the last simulation of Baranger et al., which gives neither the speed nor the
  times.
solver: breakup
gas: { density: 1.1, viscosity: 1.8e-5 }
particles: { density: 1000, viscosity: 1e-3, surface_tension: 0.0728 }
drag: putnam
injectors:
  - { count: 100, speed: 400, sizes: { name: uniform, min: 20e-6, max: 40e-6 } }
time: { end: 1e-4, dt: 2e-7 }
