// The case keys of the level set, and of its Burgers carrier.
import { type Infer, type Values, block, choice, flag, list, optional, withDefault } from "../../../case/schema.js";
import { property } from "../../drag.js";

export function levelSetKeys(values: Values) {
  const range = optional(list(values.number({ least: -1e100, most: 1e100 }), 2, 2));
  return {
    form: withDefault(choice(["auto", "signed", "distance", "conservative"]), "auto"),
    velocity_grid: withDefault(
      block({ x: range, y: range, nodes: optional(list(values.number({ whole: true, least: 3, most: 1e5 }), 1, 2)) }),
      {},
    ),
    width: optional(values.number({ whole: true, least: 1, most: 16 })),
    highest_moment: optional(values.number({ whole: true, least: 2, most: 20 })),
    branches: withDefault(values.number({ whole: true, least: 1, most: 64 }), 5),
    periodic_phi: withDefault(flag, false),
  };
}

export function burgersKeys(values: Values) {
  const material = optional(property(values));
  return {
    velocity: optional(list(values.field(), 1, 3)),
    density: material,
    viscosity: material,
    two_way: withDefault(flag, true),
  };
}

export type LevelSetOptions = Infer<ReturnType<typeof block<ReturnType<typeof levelSetKeys>>>>;
