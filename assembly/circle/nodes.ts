// The nodes of an inversion on the circle, for one lane. Time steps rarely need them.
import { lane } from "lanes";
import { Doubles } from "../lanes/tile";
import { Circle } from "./inversion";

/** The golden angle, which spreads the first guesses evenly. */
const TURN_RE = -0.7373688780783197,
  TURN_IM = 0.6754902942615238;

/** Writes the polynomial's value at z to `value`, and returns the sum of |P_k(z)|^2 over the pivots. */
function evaluate(reflections: Doubles, degree: i32, x: f64, y: f64, value: Doubles): f64 {
  let re = 1.0,
    im = 0.0,
    mirrorRe = 1.0,
    mirrorIm = 0.0,
    pivot = 1.0,
    sum = 0.0;
  for (let k = 0; k < degree; k++) {
    const a = reflections[2 * k],
      b = reflections[2 * k + 1],
      u = x * re - y * im,
      v = x * im + y * re;
    sum += (re * re + im * im) / pivot;
    pivot *= 1 - (a * a + b * b);
    re = u - (a * mirrorRe - b * mirrorIm);
    im = v - (a * mirrorIm + b * mirrorRe);
    mirrorRe -= a * u + b * v;
    mirrorIm -= a * v - b * u;
  }
  value[0] = re;
  value[1] = im;
  return sum;
}

/**
 * Writes cos, sin and weight of each node to `c.rest`, and returns their count. The roots come from Weierstrass's iteration.
 * The weights are Christoffel's numbers: they solve (3.1), and unlike a linear solve they cannot be negative.
 */
export function findNodes(c: Circle, index: i32): i32 {
  const degree = <i32>lane(c.degree, index),
    nodes = changetype<Doubles>(c.rest),
    reflections = nodes.after(3 * degree),
    value = reflections.after(2 * degree);
  for (let k = 0, x = TURN_RE, y = TURN_IM; k < degree; k++) {
    const a = lane(c.reflections.re(k + 1), index),
      b = lane(c.reflections.im(k + 1), index),
      size = k == degree - 1 ? sqrt(a * a + b * b) : 1;
    reflections[2 * k] = a / size;
    reflections[2 * k + 1] = b / size;
    nodes[3 * k] = x;
    nodes[3 * k + 1] = y;
    x = nodes[3 * k] * TURN_RE - y * TURN_IM;
    y = nodes[3 * k] * TURN_IM + y * TURN_RE;
  }
  for (let turn = 0, change = 1.0; turn < 500 && change > 1e-29; turn++) {
    change = 0;
    for (let i = 0; i < degree; i++) {
      const x = nodes[3 * i],
        y = nodes[3 * i + 1];
      let re = 1.0,
        im = 0.0;
      for (let j = 0; j < degree; j++) {
        if (j == i) continue;
        const u = x - nodes[3 * j],
          v = y - nodes[3 * j + 1],
          next = re * u - im * v;
        im = re * v + im * u;
        re = next;
      }
      nodes[3 * i + 2] = lane(c.diagonal, index) / evaluate(reflections, degree, x, y, value);
      const size = re * re + im * im,
        u = (value[0] * re + value[1] * im) / size,
        v = (value[1] * re - value[0] * im) / size;
      nodes[3 * i] = x - u;
      nodes[3 * i + 1] = y - v;
      change = max(change, u * u + v * v);
    }
  }
  return degree;
}
