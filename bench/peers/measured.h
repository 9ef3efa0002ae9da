/* The tables of measured.go, and the step that the peers for them share. */
#include "serve.h"

enum { SIDE = 1024 };

static double spectrum_at(double x) {
	static const double lines[3][2] = {{0.22, 40}, {0.51, 25}, {0.83, 10}};
	double f = exp(-3 * x) * (1.2 + sin(40 * x) * cos(7 * x));
	for (int i = 0; i < 3; i++) {
		double z = (x - lines[i][0]) / 0.001;
		f += lines[i][1] * exp(-z * z);
	}
	return f;
}

static inline double uneven_knot(long i, long n) {
	double t = (double)i / (n - 1);
	return t * (1 + t) / 2;
}

static inline double bin_count(long i, long n) { return spectrum_at((i + 0.5) / n); }

static inline double sky_pixel(double x, double y) {
	return 1.2 + sin(x / 37) * cos(y / 23) + 5000 * exp(-((x - 700) * (x - 700) + (y - 300) * (y - 300)) / 8);
}

/* Each peer defines these. set_up returns the size of the table, and fill the number of samples in the buffer. */
static long set_up(struct task *task);
static long fill(struct task *task);

/* A step is a buffer of samples, or a setup. Samples follow a setup only when they are to be checked. */
static long measured_step(struct task *task, int setup) {
	long n = setup ? set_up(task) : fill(task);
	if (!setup) emit(n);
	while (setup && n > 0 && wanted > 0) emit(fill(task));
	return n;
}
