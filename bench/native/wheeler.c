/* Gauss quadrature by Wheeler's algorithm and LAPACK's dstev, set by set, with no checks. Usage: wheeler N SETS PASSES */
#include "harness.h"

#define MAX_N 10

void dstev_(const char *job, const int *n, double *d, double *e, double *z, const int *ldz, double *work, int *info, size_t job_length);

static void invert(int n, const double *m, double *weights, double *abscissas) {
  double sigma[MAX_N + 1][2 * MAX_N], off[MAX_N], vectors[MAX_N * MAX_N], work[2 * MAX_N], *a = abscissas, b = 0;
  for (int l = 0; l < 2 * n; l++) sigma[0][l] = 0, sigma[1][l] = m[l];
  a[0] = m[1] / m[0];
  for (int k = 1; k < n; k++) {
    for (int l = k; l < 2 * n - k; l++) sigma[k + 1][l] = sigma[k][l + 1] - a[k - 1] * sigma[k][l] - b * sigma[k - 1][l];
    a[k] = sigma[k + 1][k + 1] / sigma[k + 1][k] - sigma[k][k] / sigma[k][k - 1];
    b = sigma[k + 1][k] / sigma[k][k - 1];
    off[k - 1] = sqrt(b);
  }
  int info;
  dstev_("V", &n, a, off, vectors, &n, work, &info, 1);
  for (int i = 0; i < n; i++) weights[i] = m[0] * vectors[i * n] * vectors[i * n];
}

int main(int argc, char **argv) {
  if (argc != 4) return 1;
  const int n = atoi(argv[1]), sets = atoi(argv[2]), passes = atoi(argv[3]);
  double *moments = read_doubles((size_t)sets * 2 * n), *nodes = calloc((size_t)sets * 2 * n, sizeof(double)), start = 0;
  for (int pass = -1; pass < passes; pass++) {
    if (pass == 0) start = now();
    for (int i = 0; i < sets; i++) invert(n, moments + 2 * n * i, nodes + n * i, nodes + n * (sets + i));
  }
  write_result(now() - start, nodes, (size_t)sets * 2 * n);
}
