/* HyQMOM with the HLL flux and copied end cells, cell by cell, for interior states. Usage: hyqmom N CELLS STEPS DX
   Like the kernel, it takes n at run time, and finds the extreme speeds by a Sturm test with Newton's method behind it. */
#include "harness.h"

#define MAX_N 40

/* Raises `bound` to the largest eigenvalue of `side` times the Jacobi matrix, if that is beyond it. */
static inline double widen(int size, const double *a, const double *b, double side, double bound) {
  double before = 1, value = bound - side * a[0];
  for (int k = 1; k < size && value > 0; k++) {
    double next = (bound - side * a[k]) * value - b[k] * before;
    before = value;
    value = next;
  }
  if (value > 0) return bound;

  double x = bound;
  for (int k = 0; k < size; k++) x = fmax(x, side * a[k] + (k > 0 ? sqrt(b[k]) : 0) + (k + 1 < size ? sqrt(b[k + 1]) : 0));
  for (;;) {
    double p = x - side * a[0], p0 = 1, d = 1, d0 = 0;
    for (int k = 1; k < size; k++) {
      double gap = x - side * a[k], p1 = gap * p - b[k] * p0, d1 = p + gap * d - b[k] * d0;
      p0 = p, p = p1, d0 = d, d = d1;
    }
    x -= p / d;
    if (!(p / d > 1e-13 * fabs(x))) return x * (1 + 1e-12);
  }
}

/* Algorithm 2 of Fox and Laurent (2022). Leaves the matrix (4.20) in a and b, and returns M_2n+1. */
static inline double close_cell(int n, const double *m, double *a, double *b) {
  double sigma[MAX_N + 1][2 * MAX_N + 2];
  const double *last = m, *older = m;
  double inverse = 1 / m[0], ratio = m[1] * inverse, sum = 0, sweep = 0;
  a[0] = ratio;
  b[0] = 0;
  for (int k = 1; k <= n; k++) {
    double *own = sigma[k], ak = a[k - 1], bk = b[k - 1];
    for (int l = k; l <= 2 * n - k; l++) own[l] = last[l + 1] - ak * last[l] - bk * older[l];
    sweep += ak * last[2 * n - k + 1] + bk * older[2 * n - k + 1];
    sum += ak;
    b[k] = own[k] * inverse;
    if (k < n) {
      inverse = 1 / own[k];
      a[k] = own[k + 1] * inverse - ratio;
      ratio += a[k];
    }
    older = last;
    last = own;
  }
  a[n] = sum / n;
  b[n] *= (2.0 * n + 1) / n;
  return sweep + last[n] * (a[n] + ratio);
}

int main(int argc, char **argv) {
  if (argc != 5) return 1;
  const int n = atoi(argv[1]), cells = atoi(argv[2]), steps = atoi(argv[3]), count = 2 * n + 1, width = count + 1;
  const double dx = atof(argv[4]);
  double *given = read_doubles((size_t)cells * count);
  double *m = calloc((size_t)(cells + 3) * width, sizeof(double)), *flux = calloc((size_t)(cells + 1) * width, sizeof(double));
  for (int i = 0; i < cells; i++) memcpy(m + (i + 1) * width, given + i * count, count * sizeof(double));

  int left_at = 1, right_at = 1;
  double start = now();
  for (int step = 0; step < steps; step++) {
    double left = 0, right = 0;
    /* The cells that held the extreme speeds go first, so that few others need solving. */
    for (int turn = -1; turn <= cells; turn++) {
      const int i = turn < 0 ? left_at : turn == 0 ? right_at : turn;
      double a[MAX_N + 1], b[MAX_N + 1];
      m[i * width + count] = close_cell(n, m + i * width, a, b);
      const double new_left = widen(n + 1, a, b, -1, left), new_right = widen(n + 1, a, b, 1, right);
      if (new_left > left) left = new_left, left_at = i;
      if (new_right > right && turn >= 0) right = new_right, right_at = i;
    }
    memcpy(m, m + width, width * sizeof(double));
    memcpy(m + (cells + 1) * width, m + cells * width, width * sizeof(double));

    const double dt = 0.5 * dx / fmax(left, right), scale = dt / dx / (left + right);
    const double from_left = scale * right, from_right = scale * left, diffusion = scale * left * right;
    for (int j = 0; j < (cells + 1) * width; j++) {
      flux[j] = from_left * m[j + 1] + from_right * m[j + width + 1] - diffusion * (m[j + width] - m[j]);
    }
    for (int j = 0; j < cells * width; j++) m[j + width] -= flux[j + width] - flux[j];
  }
  double seconds = now() - start;

  for (int i = 0; i < cells; i++) given[i] = m[(i + 1) * width];
  write_result(seconds, given, cells);
}
