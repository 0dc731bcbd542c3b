format: 1
title: Drops in a rising wind
description: >-
  The third simulation of Baranger et al.: the gas takes 10 ms to reach 400 m/s, and fewer drops are made than by a
  shock. The paper gives no properties of the fluids; these are water and air.
solver: breakup
gas: { velocity: ["-400 * min(max((t - 0.04) / 0.01, 0), 1)"], density: 1.1, viscosity: 1.8e-5 }
particles: { density: 1000, viscosity: 1e-3, surface_tension: 0.0728 }
drag: none
injectors:
  - { count: 100, speed: 50, sizes: { name: uniform, min: 10e-6, max: 20e-6 } }
time: { end: 0.051, dt: 1e-5 }
