import { density, linePlot, solve, x } from "../drawing.js";

async function tube(name) {
  const fine = await solve("relax-sod-hybrid", {}, true),
    series = [{ label: "exact", x: x(fine), y: fine.exact[name], style: "reference" }];
  for (const order of [1, 2]) {
    const result = await solve("relax-sod-hybrid", { "scheme.order": order });
    series.push({ label: `order ${order}, 80 cells`, x: x(result), y: result.fields[name] });
  }
  return linePlot({ xLabel: "x", yLabel: name, series });
}

export default {
  relaxation: async () => [
    await tube("density"),
    await density("a parcel, relaxation", "relax-tg-parcel", {}, true),
    await density("two parcels, pgd", "relax-tg-collision", { "method.mode": "pgd", "method.agitation": null }, true),
    await tube("pressure"),
    await density("a parcel, Bouchut's scheme", "relax-tg-parcel", { "method.flux": "bouchut" }, true),
    await density("two parcels, hybrid", "relax-tg-collision", {}, true),
  ],
};
