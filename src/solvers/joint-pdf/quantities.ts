// The fields of a run on a mesh. Measurements go by the same names.
import type { Quantity } from "../../mesh/fields.js";

const quantity = (name: string, unit: string, featured = false, hasGaps = false): Quantity => ({
  name,
  unit,
  featured,
  hasGaps,
});

export const GAS_QUANTITIES = [
  quantity("gas_velocity_x", "m/s", true),
  quantity("gas_velocity_y", "m/s"),
  ...["x", "y", "z"].map((axis) => quantity(`gas_rms_${axis}`, "m/s")),
  quantity("gas_covariance_xy", "m²/s²"),
  quantity("gas_k", "m²/s²", true),
  quantity("gas_frequency", "1/s"),
  quantity("gas_pressure", "Pa"),
  quantity("gas_vapour", ""),
  quantity("gas_particle_density", ""),
];

export const WEIGHTINGS = ["number", "mass"] as const;
const DROPLET_UNITS = {
  velocity_x: "m/s",
  velocity_y: "m/s",
  rms_x: "m/s",
  rms_y: "m/s",
  diameter: "m",
  rms_diameter: "m",
  temperature: "K",
};

export const SPRAY_QUANTITIES = [
  quantity("liquid_density", "kg/m³"),
  quantity("liquid_flux", "kg/(m² s)", true),
  quantity("evaporation", "kg/(m³ s)"),
  ...WEIGHTINGS.flatMap((weighting) =>
    Object.entries(DROPLET_UNITS).map(([name, unit]) =>
      quantity(`droplet_${name}_by_${weighting}`, unit, name === "velocity_x" || name === "diameter", true),
    ),
  ),
  quantity("droplet_samples", ""),
];
