import { Parcel } from "../injection/parcels";
import { Doubles } from "../lanes/tile";
import { Store } from "../particles/store";

/** Sums over the drops: of r^0 to r^4; of the banks; and of r^3 and the bank, alone and times each of the first six arrays. Then extremes. */
export enum ParcelTotal {
  drops,
  first,
  second,
  third,
  fourth,
  banks,
  cubes,
  x,
  y,
  z,
  u,
  v,
  w,
  leastRadius,
  mostRadius,
  mostX,
  count,
}


@unmanaged
export class Totalling {
  store: Store;
  totals: Doubles;
}

export function totalParcels(p: Totalling): void {
  const store = p.store,
    totals = p.totals,
    weights = store.array(Parcel.weight),
    radii = store.array(Parcel.radius),
    banks = store.array(Parcel.bank);
  for (let k = 0; k < ParcelTotal.count; k++) totals[k] = 0;
  totals[ParcelTotal.leastRadius] = Infinity;
  totals[ParcelTotal.mostX] = -Infinity;
  for (let i = 0, count = store.count; i < count; i++) {
    const radius = radii[i],
      weight = weights[i],
      cubes = weight * (radius * radius * radius + banks[i]),
      x = store.array(Parcel.x)[i];
    let term = weight;
    for (let k = 0; k <= ParcelTotal.fourth; k++, term *= radius) totals[k] += term;
    totals[ParcelTotal.banks] += weight * banks[i];
    totals[ParcelTotal.cubes] += cubes;
    for (let k = 0; k <= Parcel.w; k++) totals[ParcelTotal.x + k] += cubes * store.array(k)[i];
    if (radius < totals[ParcelTotal.leastRadius]) totals[ParcelTotal.leastRadius] = radius;
    if (radius > totals[ParcelTotal.mostRadius]) totals[ParcelTotal.mostRadius] = radius;
    if (x > totals[ParcelTotal.mostX]) totals[ParcelTotal.mostX] = x;
  }
}
