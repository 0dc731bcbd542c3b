format: 1
title: The gas that settling droplets see
description: Droplets fall through frozen turbulence, and the gas that they see decorrelates with their slip. Equations 20 to 22 of Anand and Jenny (2009).
solver: joint-pdf
initial: { k: 1, frequency: 10 }
gas: { frozen: true }
spray: { fuel: isopropanol, sizes: 0.2e-3, temperature: 293, evaporation: none, parcels: 10000 }
drag: { law: stokes, time: 0.1 }
gravity: [9.81]
time: { end: 3, dt: 1e-3 }
