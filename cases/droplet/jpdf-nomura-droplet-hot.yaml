format: 1
title: A heptane droplet at 741 K, against measurements
description: n-Heptane in still nitrogen, as in Figure 1 of Anand and Jenny (2009). The points are measurements of Nomura et al. (1996), thinned from the curves digitised in the repository AMReX-Combustion/PeleLMeX. Try method ambient too; neither rule is fitted to them.
solver: droplet
method: film
fuel: n-heptane
initial: { diameter: 0.6e-3, temperature: 300 }
gas: { species: nitrogen, temperature: 741, pressure: 1e5 }
measured:
  source: Nomura et al. (1996), digitised in PeleLMeX
  reduced_time: [0.185e6, 0.490e6, 0.736e6, 0.962e6, 1.284e6, 1.534e6, 1.750e6, 2.003e6, 2.284e6]
  reduced_area: [0.992, 0.945, 0.874, 0.785, 0.653, 0.55, 0.474, 0.359, 0.258]
time: { end: 1.8 }
