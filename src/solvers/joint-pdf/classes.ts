// What a spray injects, as classes of one size from one ring: see assembly/joint-pdf/injection.ts.
import { distinct } from "../../case/columns.js";
import { sizeNodes } from "../../case/size-nodes.js";
import { PdfClass } from "../../generated/solvers.js";
import { caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { ringOf } from "./geometry.js";
import type { SprayConfig } from "./keys.js";

/** `total` is its own mass flow here, in any unit. */
type DropletClass = Record<Exclude<keyof typeof PdfClass, "entries">, number>;

export interface Classes {
  records: Float64Array;
  /** Of a table, in kg/s. */
  flow?: number;
  hottest: number;
}

/** Sizes below this, in metres, are left out. */
const SMALLEST = 1e-9;

function temperatureOf({ temperature }: SprayConfig): number {
  if (temperature === undefined) throw caseError(["spray", "temperature"], "this key is required");
  return temperature;
}

function sizeClasses(
  spray: SprayConfig,
  motion: Omit<DropletClass, "total" | "diameter" | "temperature">,
): DropletClass[] {
  if (!spray.sizes) throw caseError(["spray", "sizes"], "this key is required");
  const { weights, abscissas } = sizeNodes(spray.sizes, 3),
    temperature = temperatureOf(spray);
  return abscissas.map((diameter, k) => ({
    total: diameter < SMALLEST ? 0 : weights[k]! * diameter * diameter * diameter,
    diameter,
    temperature,
    ...motion,
  }));
}

/** Each radius stands for the ring that reaches halfway to its neighbours, and as far beyond the first and the last. */
function tableClasses(spray: SprayConfig, [low, high]: readonly number[]): DropletClass[] {
  const table = spray.table!,
    radii = distinct(table.y!),
    path = ["spray", "table"];
  if (spray.sizes) throw caseError(["spray", "sizes"], "the table gives the sizes");
  if (radii.length < 2)
    throw caseError([...path, "y"], "it needs at least two radii, to tell the rings that its fluxes pass through");
  if (radii[0]! < low! || radii.at(-1)! > high!)
    throw caseError(
      [...path, "y"],
      `its radii, from ${brief(radii[0]!)} to ${brief(radii.at(-1)!)}, must lie within the mesh`,
    );
  const padded = [2 * radii[0]! - radii[1]!, ...radii, 2 * radii.at(-1)! - radii.at(-2)!],
    edges = padded.slice(1).map((radius, k) => Math.min(Math.max((padded[k]! + radius) / 2, low!), high!));
  return table.y!.map((y, row) => {
    const ring = radii.findLastIndex((radius) => radius <= y),
      [innerRadius, outerRadius] = edges.slice(ring) as [number, number],
      spreadU = table.rms_x?.[row] ?? 0,
      spreadV = table.rms_y?.[row] ?? spreadU;
    return {
      total: 2 * Math.PI * ringOf(innerRadius, outerRadius) * table.flux![row]!,
      diameter: table.diameter![row]!,
      temperature: table.temperature?.[row] ?? temperatureOf(spray),
      ...{ innerRadius, outerRadius, u: table.velocity_x![row]!, v: table.velocity_y?.[row] ?? 0 },
      ...{ spreadU, spreadV, spreadW: table.rms_z?.[row] ?? spreadV },
    };
  });
}

/** `radii` are the ends of the mesh, if there is one. */
function listOf(spray: SprayConfig, radii?: readonly number[]): DropletClass[] {
  const { cone, table, velocity } = spray;
  if (!radii) {
    const [u = 0, v = 0] = velocity ?? [];
    return sizeClasses(spray, { innerRadius: 0, outerRadius: 0, u, v, spreadU: 0, spreadV: 0, spreadW: 0 });
  }
  if (!cone === !table) throw caseError(["spray"], "give either a cone, with sizes, or a table");
  if (!cone) return tableClasses(spray, radii);
  if (cone.radius > radii[1]!) throw caseError(["spray", "cone", "radius"], "it must lie within the mesh");
  return sizeClasses(spray, {
    ...{ innerRadius: cone.radius, outerRadius: cone.radius, u: cone.speed, v: cone.angle },
    ...{ spreadU: cone.speed_deviation, spreadV: cone.angle_deviation, spreadW: 0 },
  });
}

export function classesOf(spray: SprayConfig, radii?: readonly number[]): Classes {
  const classes = listOf(spray, radii).filter(({ total }) => total > 0),
    all = classes.reduce((sum, { total }) => sum + total, 0),
    records = new Float64Array(classes.length * PdfClass.entries);
  if (classes.length === 0) throw caseError(["spray", spray.table ? "table" : "sizes"], "it holds no liquid");
  let sum = 0;
  for (const [k, own] of classes.entries())
    for (const [name, value] of Object.entries({ ...own, total: (sum += own.total) / all }))
      records[k * PdfClass.entries + PdfClass[name as keyof typeof PdfClass]] = value;
  return {
    records,
    flow: spray.table && all,
    hottest: classes.reduce((most, own) => Math.max(most, own.temperature), 0),
  };
}
