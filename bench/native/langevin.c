/* The exponential step of the simple Langevin model in a periodic unit square, with Philox4x32-10 and libm's log, sin and cos.
 * Usage: langevin PARTICLES CELLS_ALONG_A_SIDE STEPS DT TAU. It reads k, epsilon, the gas's velocity and -grad P/rho for each cell,
 * then x, y, the velocity and the seen velocity for each particle, as arrays. It writes the velocities along x. */
#include <stdint.h>
#include "harness.h"

typedef struct {
  double gas[2], force[2], seen_decay, seen_force, own_decay, own_seen, reach_own, reach_seen, reach_force, p11, p21, p22, p31, p32, p33;
} Cell;

static inline void philox(uint32_t c0, uint32_t c1, uint32_t c2, uint32_t c3, uint32_t key0, uint32_t *words) {
  for (uint32_t round = 0, key1 = 0; round < 10; round++, key0 += 0x9e3779b9, key1 += 0xbb67ae85) {
    const uint64_t first = (uint64_t)c0 * 0xd2511f53, second = (uint64_t)c2 * 0xcd9e8d57;
    c0 = (second >> 32) ^ c1 ^ key0, c1 = second, c2 = (first >> 32) ^ c3 ^ key1, c3 = first;
  }
  words[0] = c0, words[1] = c1, words[2] = c2, words[3] = c3;
}

/* Tables 4.3 and 4.4 of Dorogan (2012), which need more than doubles. */
static void prepare(Cell *c, long double T, long double tau, long double B2, long double dt) {
  const long double a = expl(-dt / T), b = expl(-dt / tau), theta = T / (T - tau), gap = T - tau;
  const long double Ia = T * (1 - a), Ib = tau * (1 - b), Iaa = T / 2 * (1 - a * a), Ibb = tau / 2 * (1 - b * b);
  const long double Iab = T * tau / (T + tau) * (1 - a * b), scale = B2 * theta * theta;
  const long double ss = B2 * Iaa, sp = B2 * theta * (Iaa - Iab), sx = B2 * theta * (gap * Ia - T * Iaa + tau * Iab);
  const long double pp = scale * (Iaa - 2 * Iab + Ibb), px = scale * (gap * (Ia - Ib) - T * Iaa - tau * Ibb + (T + tau) * Iab);
  const long double xx = scale * (gap * gap * dt + T * T * Iaa + tau * tau * Ibb - 2 * gap * (T * Ia - tau * Ib) - 2 * T * tau * Iab);
  c->seen_decay = a, c->seen_force = Ia, c->own_decay = b, c->own_seen = theta * (a - b);
  c->reach_own = Ib, c->reach_seen = theta * (Ia - Ib), c->reach_force = T * (dt - Ib - theta * (Ia - Ib));
  c->p11 = sqrtl(ss), c->p21 = sx / c->p11, c->p31 = sp / c->p11, c->p22 = sqrtl(xx - c->p21 * c->p21);
  c->p32 = (px - c->p21 * c->p31) / c->p22, c->p33 = sqrtl(pp - c->p31 * c->p31 - c->p32 * c->p32);
}

int main(int argc, char **argv) {
  if (argc != 6) return 1;
  const size_t n = atoi(argv[1]), side = atoi(argv[2]), steps = atoi(argv[3]), count = side * side;
  const double dt = atof(argv[4]), tau = atof(argv[5]), *gas = read_doubles(6 * count);
  double *restrict x = read_doubles(2 * n), *restrict own = read_doubles(2 * n), *restrict seen = read_doubles(2 * n);
  Cell *cells = malloc(count * sizeof(Cell));
  for (size_t c = 0; c < count; c++) {
    prepare(cells + c, gas[c] / (2.075 * gas[count + c]), tau, 2.1 * gas[count + c], dt);
    for (int i = 0; i < 2; i++) cells[c].gas[i] = gas[(2 + i) * count + c], cells[c].force[i] = gas[(4 + i) * count + c];
  }
  const double start = now();
  for (size_t step = 0; step < steps; step++)
    for (size_t p = 0; p < n; p++) {
      const Cell *c = cells + (int)(x[p] * side) + side * (int)(x[n + p] * side);
      uint32_t words[8];
      double normals[6];
      philox(p, 0, step, 0, 1, words), philox(p, 0, step, 1, 1, words + 4);
      for (int k = 0; k < 6; k += 2) {
        const double radius = sqrt(-2 * log((words[k] + 0.5) / 4294967296.0)), angle = 2 * M_PI * (words[k + 1] + 0.5) / 4294967296.0;
        normals[k] = radius * cos(angle), normals[k + 1] = radius * sin(angle);
      }
      for (size_t i = 0, at = p; i < 2; i++, at += n) {
        const double *g = normals + 3 * i, s = seen[at] - c->gas[i], q = own[at] - c->gas[i], f = c->force[i];
        seen[at] = c->gas[i] + c->seen_decay * s + c->seen_force * f + c->p11 * g[0];
        own[at] = c->gas[i] + c->own_decay * q + c->own_seen * s + c->reach_seen * f + c->p31 * g[0] + c->p32 * g[1] + c->p33 * g[2];
        x[at] += c->gas[i] * dt + c->reach_own * q + c->reach_seen * s + c->reach_force * f + c->p21 * g[0] + c->p22 * g[1];
        x[at] -= floor(x[at]);
      }
    }
  write_result(now() - start, own, n);
}
