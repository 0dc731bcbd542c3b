format: 1
title: Turbulence in uniform shear
description: The gas particles alone in a mean shear. Their energy grows without bound, while its anisotropy and the frequency settle.
solver: joint-pdf
initial: { k: 1, frequency: 1 }
gas: { per_cell: 20000, shear: 3.47 }
time: { end: 20, dt: 0.01 }
