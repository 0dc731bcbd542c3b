// The phase-space level set of Liu, Wang and Fox (2011), and what it cannot do.
import { type Method, type Obstacle, atMostComponents, collisionless, noMoments } from "../method.js";
import { COVARIANCE } from "../populations.js";
import { createLevelSetModel } from "./model.js";

const coldOnly: Obstacle = ({ populations, sides }) =>
  [...populations, ...sides.flatMap((side) => side.streams)].some(({ parts }) =>
    parts.slice(COVARIANCE).some(({ field }) => field.constant !== 0),
  )
    ? "it holds separate velocities, and cannot take a warm population, one with a variance"
    : undefined;

const liveWalls: Obstacle = ({ sides }) => {
  const dead = sides.find((side) => side.returned > 0 && side.normal * side.tangential === 0);
  return (
    dead &&
    `a restitution of 0 at ${dead.name} leaves particles all with one velocity there (sticking: 1 takes them out)`
  );
};

const burgersOnALine: Obstacle = ({ config, components }) =>
  config.gas?.model === "burgers" && components > 1
    ? "a Burgers gas has one dimension and one velocity component"
    : undefined;

export const levelSet: Method<"level-set"> = {
  gases: ["burgers"],
  obstacles: [atMostComponents(2), collisionless, noMoments, coldOnly, liveWalls, burgersOnALine],
  create: createLevelSetModel,
};
