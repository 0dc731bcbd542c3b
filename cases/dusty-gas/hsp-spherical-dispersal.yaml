format: 1
title: A blast disperses a shell of powder
description: >-
  After section 5.7 of Posey, Fox and Houim, who give no JWL data. The quick size is driven by air at 100 MPa. The
  full size has the paper's pressure and temperature, with JWL coefficients that are a stand-in for PETN's.
solver: dusty-gas
geometry: spherical
mesh: { x: [0, 0.5], cells: [200] }
particles:
  density: 2700
  heat_capacity: 1176
  diameter: [1.8e-6, 4e-6, 7.4e-6]
  shares: [17.2, 63.2, 19.6]
  max_diameter: 100e-6
initial:
  - gas: { pressure: 101325, temperature: 300 }
  - { where: x < 0.05, gas: { pressure: 100e6, temperature: 3000 } }
  - { where: 0.05 < x < 0.06, dust: { volume_fraction: 0.5 } }
boundaries: { xmax: non-reflecting }
vacuum: { volume_fraction: 1e-9 }
time: { end: 200e-6 }
full:
  mesh: { x: [0, 2], cells: [2000] }
  gas:
    species:
      - air
      - name: products
        gas_constant: 347
        gamma: 1.28
        jwl: { density: 1500, a: 625.3e9, b: 23.29e9, r1: 5.25, r2: 1.6 }
  initial:
    - gas: { pressure: 101325, temperature: 300 }
    - { where: x^2 + y^2 < 0.05^2, gas: { species: products, pressure: 10.14e9, temperature: 4142 } }
    - { where: 0.05^2 < x^2 + y^2 < 0.06^2, dust: { volume_fraction: 0.5 } }
  time: { end: 1.22e-3 }
