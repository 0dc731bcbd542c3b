/* First-order 2-D CHyQMOM on a periodic unit square with Stokes drag towards Taylor-Green vortices, cell by cell.
   Usage: chyqmom CELLS STEPS DT DRAG_TIME SPEED_LIMIT. A drag time of 0 means no drag. */
#include "harness.h"

typedef struct { double w[3], x[3]; } Rule;
typedef struct { double w[9], u[3], v[9]; } Nodes;

/* Where each moment stands when u and v change places. */
static const int ORDER[2][10] = {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, {0, 2, 1, 5, 4, 3, 7, 6, 9, 8}};
static const Rule NULL_RULE = {{0, 1, 0}, {0, 0, 0}};
static double limit;

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

static inline Rule solve(double q, double eta, double mean, double deviation) {
  double product = larger(eta - q * q, 1), far = 0.5 * (fabs(q) + sqrt(q * q + 4 * product)), near = product / far;
  double high = q >= 0 ? far : near, low = q >= 0 ? near : far;
  if (low * deviation > limit + mean || high * deviation > limit - mean) {
    double lowest = (limit + mean) / deviation, highest = (limit - mean) / deviation;
    if (lowest <= 0 || highest <= 0) return NULL_RULE;
    high = smaller(high, highest);
    low = smaller(larger(smaller(low, lowest), 1 / high), lowest);
    high = smaller(larger(high, 1 / low), highest);
    product = larger(low * high, 1);
  }
  double share = 1 / (product * (low + high));
  return (Rule){{high * share, (product - 1) * (low + high) * share, low * share}, {-low, 0, high}};
}

static inline void invert(const double *m, const int *at, Nodes *n) {
  double inverse = 1 / m[0], u = m[at[1]] * inverse, v = m[at[2]] * inverse;
  double c20 = m[at[3]] * inverse - u * u, c02 = m[at[5]] * inverse - v * v, c11 = m[4] * inverse - u * v;
  double c30 = m[at[6]] * inverse - u * (3 * c20 + u * u), c03 = m[at[7]] * inverse - v * (3 * c02 + v * v);
  double c40 = m[at[8]] * inverse - u * (4 * c30 + u * (6 * c20 + u * u)), c04 = m[at[9]] * inverse - v * (4 * c03 + v * (6 * c02 + v * v));
  double cold = 1e-9 * (m[3] + m[5]) * inverse + 1e-13;
  double iu = c20 > cold ? 1 / sqrt(c20) : 0, iv = c02 > cold ? 1 / sqrt(c02) : 0, su = c20 * iu, sv = c02 * iv;
  Rule first = iu > 0 ? solve(c30 * iu * iu * iu, c40 * iu * iu * iu * iu, u, su) : NULL_RULE, second = NULL_RULE;

  double rho = first.x[2] > 0 ? c11 * iu * iv : 0, s[3] = {0, 0, 0};
  if (rho * rho > 1 - 1e-4) rho = copysign(1, rho);
  double b0 = 1 - rho * rho;
  if (b0 * sv * sv > cold) {
    double qv = c03 * iv * iv * iv, reach = first.x[2] > 0 ? b0 / (first.x[0] * first.x[2]) : 0;
    double b1 = smaller(larger(rho * (qv - rho * (first.x[0] + first.x[2])), -reach * first.x[0]), -reach * first.x[2]);
    double cubes = 0, fourths = 0, third = 0, fourth = 0, mixed = 0;
    for (int i = 0; i < 3; i++) {
      double t = larger(b0 + b1 * first.x[i], 0), mu = rho * first.x[i], r = first.w[i];
      s[i] = sqrt(t);
      cubes += r * t * s[i];
      fourths += r * t * t;
      third += r * mu * (mu * mu + 3 * t);
      fourth += r * mu * mu * (mu * mu + 6 * t);
      mixed += r * mu * t * s[i];
    }
    double q = (qv - third) / cubes;
    second = solve(q, (c04 * iv * iv * iv * iv - fourth - 4 * q * mixed) / fourths, v, s[1] * sv);
  }
  for (int i = 0; i < 3; i++) {
    n->u[i] = u + su * first.x[i];
    for (int j = 0; j < 3; j++) {
      n->w[3 * i + j] = m[0] * first.w[i] * second.w[j];
      n->v[3 * i + j] = v + sv * (rho * first.x[i] + s[i] * second.x[j]);
    }
  }
}

/* Adds `share` times one node's moments, in the order of the permutation. */
static inline void add(double *sum, double share, double u, double v) {
  double a = share * u, b = share * v, aa = a * u, bb = b * v;
  sum[0] += share, sum[1] += a, sum[2] += b, sum[3] += aa, sum[4] += a * v, sum[5] += bb;
  sum[6] += aa * u, sum[7] += bb * v, sum[8] += aa * u * u, sum[9] += bb * v * v;
}

int main(int argc, char **argv) {
  if (argc != 6) return 1;
  const int n = atoi(argv[1]), steps = atoi(argv[2]);
  const double dt = atof(argv[3]), tau = atof(argv[4]), ratio = dt * n, kept = tau > 0 ? exp(-dt / tau) : 1;
  limit = atof(argv[5]);
  const size_t cells = (size_t)n * n;
  double *m = read_doubles(10 * cells), *next = malloc(80 * cells), *gas = malloc(16 * cells), fastest = 0;
  for (size_t c = 0; c < cells; c++) {
    double x = 2 * M_PI * (c % n + 0.5) / n, y = 2 * M_PI * (c / n + 0.5) / n;
    gas[2 * c] = sin(x) * cos(y), gas[2 * c + 1] = -cos(x) * sin(y);
  }

  memset(next, 1, 80 * cells);
  double start = now();
  for (int step = 0; step < steps; step++) {
    memset(next, 0, 80 * cells);
    for (int j = 0; j < n; j++) for (int i = 0; i < n; i++) for (int axis = 0; axis < 2; axis++) {
      const int c = i + n * j, *at = ORDER[axis];
      const int below = axis ? i + n * (j ? j - 1 : n - 1) : c + (i ? -1 : n - 1), above = axis ? i + n * (j + 1 < n ? j + 1 : 0) : c + (i + 1 < n ? 1 : 1 - n);
      Nodes nodes;
      invert(m + 10 * c, at, &nodes);
      /* The three nodes of a group share their speed along the axis, so they move together. */
      for (int g = 0; g < 3; g++) {
        double group[10] = {0}, u = nodes.u[g], leaving = ratio * fabs(u), *target = next + 10 * (u < 0 ? below : above);
        for (int k = 3 * g; k < 3 * g + 3; k++) add(group, nodes.w[k], u, nodes.v[k]);
        if (group[0] > 0) fastest = larger(fastest, fabs(u));
        for (int k = 0; k < 10; k++) next[10 * c + at[k]] += (0.5 - leaving) * group[k], target[at[k]] += leaving * group[k];
      }
    }
    if (2 * ratio * fastest > 1) return 1;
    if (tau == 0) {
      double *last = m;
      m = next, next = last;
      continue;
    }
    for (size_t c = 0; c < cells; c++) {
      double sum[2][10] = {{0}};
      for (int axis = 0; axis < 2; axis++) {
        const double pull_u = (1 - kept) * gas[2 * c + axis], pull_v = (1 - kept) * gas[2 * c + 1 - axis];
        Nodes nodes;
        invert(next + 10 * c, ORDER[axis], &nodes);
        for (int k = 0; k < 9; k++) add(sum[axis], nodes.w[k], kept * nodes.u[k / 3] + pull_u, kept * nodes.v[k] + pull_v);
      }
      for (int k = 0; k < 10; k++) m[10 * c + k] = 0.5 * (sum[0][k] + sum[1][ORDER[1][k]]);
    }
  }
  double seconds = now() - start;

  for (size_t c = 0; c < cells; c++) next[c] = m[10 * c];
  write_result(seconds, next, cells);
}
