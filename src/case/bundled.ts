import { BUNDLED_CASES } from "../generated/cases.js";

/** A case that comes with the package: `cases/SOLVER/ID.yaml`, which the build embeds. */
export interface BundledCase {
  id: string;
  solver: string;
  title: string;
  description: string;
  text: string;
}

export const bundledCases: readonly BundledCase[] = BUNDLED_CASES;

export function findBundledCase(id: string): BundledCase | undefined {
  return bundledCases.find((bundled) => bundled.id === id);
}
