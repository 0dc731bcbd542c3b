format: 1
title: Decaying turbulence
description: The gas particles alone, with no mean flow. Their mean frequency falls as 1/(1 + 0.9 t).
solver: joint-pdf
initial: { k: 1, frequency: 1 }
gas: { per_cell: 20000 }
time: { end: 2, dt: 0.01 }
