format: 1
title: Drops that meet a shock
description: >-
  The second simulation of Baranger et al.: the gas jumps to 400 m/s against the drops. The steps are long until then.
  The paper gives no properties of the fluids; these are water and air.
solver: breakup
gas: { velocity: ["t >= 0.04 ? -400 : 0"], density: 1.1, viscosity: 1.8e-5 }
particles: { density: 1000, viscosity: 1e-3, surface_tension: 0.0728 }
drag: none
injectors:
  - { count: 100, speed: 50, sizes: { name: uniform, min: 10e-6, max: 20e-6 } }
time: { end: 0.04005 }
output: { times: [0.04] }
