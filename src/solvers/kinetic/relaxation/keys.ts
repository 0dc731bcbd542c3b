import { type Values, block, choice, flag, optional, text, withDefault } from "../../../case/schema.js";

export function relaxationKeys(values: Values) {
  return {
    mode: optional(choice(["hybrid", "pgd", "ggd"])),
    flux: withDefault(choice(["suliciu", "bouchut"]), "suliciu"),
    gamma: optional(values.number({ above: 1, most: 100 })),
    equation_of_state: optional(block({ pressure: text, sound_speed: optional(text) })),
    agitation: optional(values.field({ least: 0 })),
    min_sound_speed: optional(values.number({ least: 1e-100, most: 1e100 })),
    flatten_peaks: withDefault(flag, true),
    cool_thin_cells: withDefault(flag, true),
  };
}
