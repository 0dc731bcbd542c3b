// The size distribution in single cells, from many more nodes than the solver carries.
import { DustyOutput } from "../../generated/solvers.js";
import type { CurveChart } from "../../mesh/chart.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES, cellCentre } from "../../mesh/grid.js";
import { power } from "../../moments/binomial.js";
import { caseError } from "../../runtime/errors.js";
import { inTurn } from "../../runtime/ranks.js";
import { brief } from "../../runtime/words.js";
import type { DustyFields } from "./fields.js";
import type { Flow } from "./flow.js";
import type { SizeClasses } from "./powder.js";

const NODES = 60;
/** Nodes with less of the volume are left out. */
const NEGLIGIBLE = 1e-7;
/** Without probes: where these shares of the dust's mass lie before a column of cells. */
const QUANTILES = [0.05, 0.5, 0.95];

interface Reading extends SizeClasses {
  point: number[];
  /** The share of the volume in a metre of diameter; 0 where the sizes are discrete. */
  densities: number[];
}

export class Probes {
  private readonly cells?: number[][];

  constructor(
    private readonly flow: Flow,
    private readonly fields: DustyFields,
    points: number[][] | undefined,
  ) {
    const { grid, spacing, dimensions } = flow.mesh;
    this.cells = points?.map((point, index) => {
      if (point.length !== dimensions || point.some((at, axis) => at < grid.min[axis]! || at > grid.max[axis]!))
        throw caseError(
          ["probes", index],
          `expected a point of the mesh, with ${AXES.slice(0, dimensions).join(" and ")}`,
        );
      return point.map((at, axis) =>
        Math.min(Math.floor((at - grid.min[axis]!) / spacing[axis]!), grid.cells[axis]! - 1),
      );
    });
  }

  table(): Fields {
    const readings = this.readings(),
      column = (values: (reading: Reading, probe: number) => number[]): Float64Array =>
        Float64Array.from(readings.flatMap(values));
    const places = this.flow.mesh.grid.cells.map(
      (_, axis) => [AXES[axis]!, column(({ point, shares }) => shares.map(() => point[axis]!))] as const,
    );
    return {
      probe: column(({ shares }, probe) => shares.map(() => probe + 1)),
      ...Object.fromEntries(places),
      diameter: column(({ diameters }) => diameters),
      volume_share: column(({ shares }) => shares),
      volume_density: column(({ densities }) => densities),
    };
  }

  chart(): CurveChart {
    const readings = this.readings().filter(({ shares }) => shares.length > 0),
      smooth = readings.every(({ densities }) => densities[0]! > 0);
    return {
      name: "size distribution",
      x: { name: "diameter", unit: "m" },
      y: smooth ? { name: "share of the volume", unit: "1/m" } : { name: "share of the volume", unit: "" },
      curves: readings.map(({ point, diameters, shares, densities }) => {
        const count = smooth ? shares.findLastIndex((share) => share > 1e-4) + 2 : undefined;
        return {
          label: point.map((at, axis) => `${AXES[axis]} = ${brief(at, 3)}`).join(", "),
          x: diameters.slice(0, count),
          y: (smooth ? densities : shares).slice(0, count),
          style: smooth ? "line" : "stems",
        };
      }),
    };
  }

  private readings(): Reading[] {
    const { mesh } = this.flow,
      { grid } = mesh;
    return (this.cells ?? this.quantileCells()).map((cell) => {
      const { diameters, shares } = this.classesAt(mesh.placeOf(cell)),
        smooth = diameters.length > this.flow.materials.powder.nodes;
      const densities = shares.map((share, k) => {
        const before = diameters[k - 1] ?? Math.max(2 * diameters[0]! - diameters[1]!, 0),
          after = diameters[k + 1] ?? 2 * diameters[k]! - diameters[k - 1]!;
        return smooth ? (2 * share) / (after - before) : 0;
      });
      const kept = (values: number[]): number[] => values.filter((_, k) => shares[k]! > NEGLIGIBLE),
        point = cell.map((index, axis) => cellCentre(grid, axis, index));
      return { point, diameters: kept(diameters), shares: kept(shares), densities: kept(densities) };
    });
  }

  private classesAt(place: number): SizeClasses {
    const { flow } = this,
      { powder } = flow.materials,
      { nodes, root } = powder,
      fraction = flow.mesh.valueAt(flow.array("fraction"), place);
    const [weights, sizes, diameters] = (["weights", "sizes", "diameters"] as const).map((name) =>
      Array.from({ length: nodes }, (_, node) => flow.mesh.valueAt(flow.array(name, node), place)),
    ) as [number[], number[], number[]];
    if (!(fraction > 0)) return { diameters: [], shares: [] };
    if (powder.binned || nodes === 1)
      return { diameters, shares: weights.map((weight, node) => (weight * power(sizes[node]!, root)) / fraction) };
    return powder.continued(weights, sizes, nodes, NODES);
  }

  /** In two dimensions, the heaviest cell of each column. */
  private quantileCells(): number[][] {
    const { mesh } = this.flow,
      [nx] = mesh.grid.cells as [number],
      masses = mesh.read(this.fields.derived(DustyOutput.mass)),
      { ranks, first } = mesh.dimensions > 1 ? mesh.slab : { ranks: undefined, first: 0 },
      found = new Float64Array(3 * nx),
      [columns, heaviest, rows] = [0, 1, 2].map((k) => found.subarray(k * nx, (k + 1) * nx)) as [
        Float64Array,
        Float64Array,
        Float64Array,
      ];
    inTurn(ranks, found, () => {
      for (const [cell, mass] of masses.entries()) {
        const column = cell % nx;
        columns[column]! += mass;
        if (mass > heaviest[column]!) [heaviest[column], rows[column]] = [mass, first + Math.floor(cell / nx)];
      }
    });
    const total = columns.reduce((sum, mass) => sum + mass, 0);
    return QUANTILES.map((quantile) => {
      let before = 0;
      const column = Math.max(
        columns.findIndex((mass) => (before += mass) >= quantile * total),
        0,
      );
      return [column, rows[column]!].slice(0, mesh.dimensions);
    });
  }
}
