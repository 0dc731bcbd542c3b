// The viscosity and the conductivity of a mixture, by Wilke's rule:
//
//     mu = sum_i X_i mu_i / sum_j X_j phi_ij,     phi_ij = (1 + (mu_i/mu_j)^(1/2) (W_j/W_i)^(1/4))^2 / (8 + 8 W_i/W_j)^(1/2).
//
// The conductivities mu_i c_p,i/Pr_i are mixed with the same weights.
import { real, root } from "lanes";
import { exp, log } from "../lanes/exponential";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Gas, GasMixture, speciesCapacity } from "./mixture";

/** From the temperature and the mass fractions. `own` needs a row for each species. */
export function findViscosity(mixture: GasMixture, gas: Rows, own: Rows): void {
  const count = mixture.count;
  for (let i = 0, species = mixture.first; i < count; i++, species = species.next) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const t = gas.get(Gas.TEMPERATURE, at),
        power = species.viscosityExponent == 1.5 ? t * root(t) : exp(real(species.viscosityExponent) * log(t));
      own.set(i, at, (real(species.viscosityScale) * power) / (t + real(species.viscosityOffset)));
    }
  }
  gas.after(Gas.VISCOSITY).fill(2, 0);
  for (let i = 0, species = mixture.first; i < count; i++, species = species.next) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      // The mole fractions are in proportion to Y R.
      const moles = gas.get(Gas.SPECIES + i, at) * real(species.gasConstant);
      let sum = moles;
      for (let j = 0, other = mixture.first; j < count; j++, other = other.next) {
        if (j == i) continue;
        const ratio = species.gasConstant / other.gasConstant,
          term = real(1) + root((own.get(i, at) / own.get(j, at)) * real(sqrt(ratio)));
        sum += gas.get(Gas.SPECIES + j, at) * term * term * real(other.gasConstant / sqrt(8 + 8 / ratio));
      }
      const part = (own.get(i, at) * moles) / sum,
        capacity = speciesCapacity(species, gas.get(Gas.TEMPERATURE, at)) + real(species.gasConstant);
      gas.add(Gas.VISCOSITY, at, part);
      gas.add(Gas.CONDUCTIVITY, at, (part * capacity) / real(species.prandtl));
    }
  }
}
