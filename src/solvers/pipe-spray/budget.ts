// The weight of the pipe's parcels and the room for them, where the case leaves these open.
import type { Grid } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import { cos } from "../../runtime/math.js";
import { brief } from "../../runtime/words.js";
import type { Injector } from "../injection/injector.js";
import { MOST_PARCELS } from "../injection/schema.js";
import type { PipeConfig } from "./keys.js";
import type { Shape } from "./shape.js";

/** Noise in the volume fraction drives the gas, so a cell needs about this many parcels. */
const USUAL_PER_CELL = 200;
/** The room over the estimate: a small spray gets the larger factor, while that stays within `SMALL` parcels. */
const MARGINS = [1.3, 10],
  SMALL = 1e6;

/** `gasSpeed` is that of the inflow or of the start. */
export function budgetOf(config: PipeConfig, grid: Grid, { angles }: Shape, injectors: Injector[], gasSpeed: number) {
  const isCarried = config.drag.law !== "none" && config.drag.law !== "constant",
    isClosed = config.boundaries.xmin.type === "periodic",
    length = grid.max[0]! - grid.min[0]!,
    // Drops that feel little drag keep their direction in space, and crowd on a slope.
    crowding =
      angles.reduce((sum, angle) => sum + 1 / Math.max(Math.abs(cos(angle - angles[0]!)), 0.1), 0) / angles.length;
  const held = injectors.reduce((sum, { outlook: { rate, duration, batch, speed } }) => {
    const transit =
        isCarried && gasSpeed > 0
          ? length / Math.min(gasSpeed, Math.max(speed, gasSpeed / 2))
          : (crowding * length) / speed,
      stay = Math.min(duration, isClosed || transit === Infinity ? config.time.end : transit);
    return sum + batch + rate * stay;
  }, 0);

  // Unless every injector asks for a weight, the mesh decides.
  const asked = injectors.filter(({ outlook }) => outlook.weight !== undefined),
    least = Math.min(...asked.map(({ outlook }) => outlook.weight!)),
    usual = held / (USUAL_PER_CELL * grid.cells[0]!) || 1,
    weight = config.parcels.weight ?? (asked.length === injectors.length && asked.length > 0 ? least : usual),
    expected = held / weight,
    capacity =
      config.parcels.capacity ??
      Math.ceil(Math.max(MARGINS[0]! * expected, Math.min(MARGINS[1]! * expected, SMALL))) + 1000;
  if (capacity > MOST_PARCELS)
    throw caseError(
      ["parcels", "weight"],
      `the pipe would hold about ${brief(expected, 2)} parcels. Make them heavier`,
      "too-large",
    );
  return { weight, capacity };
}
