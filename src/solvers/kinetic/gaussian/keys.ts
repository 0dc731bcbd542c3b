import { type Values, choice, either, list, withDefault } from "../../../case/schema.js";

export function gaussianEqmomKeys(values: Values) {
  const speeds = list(values.number({ least: 1e-50, most: 1e50 }), 2, 2);
  return {
    limiter: withDefault(
      either((input) => typeof input === "string", choice(["auto", "none"]), speeds),
      "auto",
    ),
    secondary: withDefault(values.number({ whole: true, least: 3, most: 10 }), 3),
  };
}

export function multiGaussianKeys(values: Values) {
  return { ...gaussianEqmomKeys(values), nodes: withDefault(values.number({ whole: true, least: 3, most: 8 }), 4) };
}
