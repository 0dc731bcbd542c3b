/* A baseline reads doubles from standard input, and writes its time in seconds and then its results the same way. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double *read_doubles(size_t count) {
  double *values = malloc(count * sizeof(double));
  if (fread(values, sizeof(double), count, stdin) != count) exit(1);
  return values;
}

static void write_result(double seconds, const double *values, size_t count) {
  fwrite(&seconds, sizeof(double), 1, stdout);
  fwrite(values, sizeof(double), count, stdout);
}

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}
