import { compare } from "spume";
import { loadCase } from "spume/node";
import { comparisonPlots } from "../drawing.js";

const methods = [2, 3].map((nodes) => ({ name: "dqmom", nodes }));
const plotsOf = async (id, end) =>
  comparisonPlots(await compare(loadCase(id, { set: { "time.end": end } }), { methods }));

export default {
  droplet: async () => {
    const [, , diameter, temperature, , boilingPoint, flow] = await plotsOf("droplet-kerosene", 0.058),
      [composition, flows] = await plotsOf("droplet-200-species", 0.01);
    return [diameter, temperature, boilingPoint, flow, composition, flows];
  },
};
