format: 1
title: Breakage in proportion to the volume
description: >-
  The exact solution of Ziff and McGrady (1985): with two fragments of any size, exponential volumes stay
  exponential, and their number grows as 1 + t.
solver: population-balance
method: qmom
particles: { shape_factor: 1 }
initial:
  - { density: 1, sizes: { name: gamma, shape: 1, scale: 1 }, coordinate: volume }
breakage: { law: power, rate: 1, exponent: 3, daughters: uniform }
time: { end: 4 }
