format: 1
title: Drops in a gas at rest
description: >-
  The first simulation of Baranger et al.: 100 drops at 50 m/s become about 8000. Its sizes come out only without the
  stripping criterion. The paper gives no properties of the fluids; these are water and air.
solver: breakup
gas: { density: 1.1, viscosity: 1.8e-5 }
particles: { density: 1000, viscosity: 1e-3, surface_tension: 0.0728 }
drag: none
wave: { criterion: false }
injectors:
  - { count: 100, speed: 50, sizes: { name: uniform, min: 1e-3, max: 2e-3 } }
time: { end: 0.1, dt: 1e-4 }
output: { times: [0, 0.06] }
