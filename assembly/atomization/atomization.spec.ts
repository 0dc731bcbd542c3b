import { curvatureBetween } from "./curvature";

describe("the curvature where a pair is cut", () => {
  it("has a radius that is linear along the pair", () => {
    expect(curvatureBetween(1 / 0.9, 1 / 1.3, 0.25)).toBeCloseTo(1, 14);
  });

  it("is itself linear where its sign changes", () => {
    expect(curvatureBetween(-1, 3, 0.25)).toBe(0);
  });
});
