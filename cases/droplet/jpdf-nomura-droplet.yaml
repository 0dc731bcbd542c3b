format: 1
title: A heptane droplet at 471 K, against measurements
description: n-Heptane in still nitrogen, as in Figure 1 of Anand and Jenny (2009). The points are measurements of Nomura et al. (1996), thinned from the curves digitised in the repository AMReX-Combustion/PeleLMeX. Try method ambient too; neither rule is fitted to them.
solver: droplet
method: film
fuel: n-heptane
initial: { diameter: 0.6e-3, temperature: 300 }
gas: { species: nitrogen, temperature: 471, pressure: 1e5 }
measured:
  source: Nomura et al. (1996), digitised in PeleLMeX
  reduced_time: [0.193e6, 0.545e6, 1.041e6, 1.519e6, 2.048e6, 2.551e6, 3.004e6, 3.533e6, 4.062e6, 4.531e6, 5.052e6, 5.547e6]
  reduced_area: [1.019, 1.0, 0.954, 0.9, 0.835, 0.762, 0.681, 0.615, 0.532, 0.451, 0.375, 0.28]
time: { end: 4 }
