// The equilibrium of alignment and noise, exp(concentration cos(theta - heading)).

/** I_k/I_0 for k up to `order`. The ratios of Bessel functions are stable downward, from far enough above. */
export function vonMisesMoments(concentration: number, order: number): Float64Array {
  const moments = new Float64Array(order + 1).fill(1);
  if (concentration === Infinity) return moments;
  let ratio = 0;
  for (let k = order + 20 + Math.ceil(7 * Math.sqrt(concentration)); k > 0; k--) {
    ratio = concentration / (2 * k + concentration * ratio);
    if (k <= order) moments[k] = ratio;
  }
  for (let k = 1; k <= order; k++) moments[k]! *= moments[k - 1]!;
  return moments;
}
