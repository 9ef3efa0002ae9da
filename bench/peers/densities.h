/* The densities, with all that UNU.RAN can use: the slope of the logarithm, the mode and the extent. */
#include <math.h>
#include <unuran.h>

#define FUNCTION(name, value) \
	static double name(double x, const UNUR_DISTR *distr) { return (void)distr, (value); }

/* A derivative is only asked for where the density is positive. */
#define DENSITY(name, pdf, logpdf, slope) \
	FUNCTION(name##_pdf, pdf)             \
	FUNCTION(name##_logpdf, logpdf)       \
	FUNCTION(name##_slope, slope)         \
	FUNCTION(name##_dpdf, (pdf) * (slope))

static double left_mode(double x) { return 0.3 * exp(-(x + 2) * (x + 2) / 0.5); }
static double right_mode(double x) { return 0.7 * exp(-(x - 2) * (x - 2) / 2); }

DENSITY(normal, exp(-x * x / 2), -x * x / 2, -x)
DENSITY(gamma, x * sqrt(x) * exp(-x), 1.5 * log(x) - x, 1.5 / x - 1)
DENSITY(beta, pow(x, 1.7) * pow(1 - x, 5.3), 1.7 * log(x) + 5.3 * log(1 - x), 1.7 / x - 5.3 / (1 - x))
DENSITY(semicircle, sqrt(1 - x * x), 0.5 * log(1 - x * x), -x / (1 - x * x))
DENSITY(quartic, exp(-x * x * x * x / 4 - x * x / 2 + x), -x * x * x * x / 4 - x * x / 2 + x, -x * x * x - x + 1)
DENSITY(cauchy, 1 / (1 + x * x), -log(1 + x * x), -2 * x / (1 + x * x))
DENSITY(modes, left_mode(x) + right_mode(x), log(left_mode(x) + right_mode(x)),
	(-4 * (x + 2) * left_mode(x) - (x - 2) * right_mode(x)) / (left_mode(x) + right_mode(x)))

#define FUNCTIONS(name) name##_pdf, name##_dpdf, name##_logpdf, name##_slope

static const struct density {
	const char *name;
	UNUR_FUNCT_CONT *pdf, *dpdf, *logpdf, *slope;
	double min, max, mode;
	double low, high; /* TABL needs a bounded domain: this one leaves out less than 1e-16 */
	double area;      /* TABL sizes its first rectangles by it */
} densities[] = {
	{"normal", FUNCTIONS(normal), -INFINITY, INFINITY, 0, -8.5, 8.5, 2.5066},
	{"gamma", FUNCTIONS(gamma), 0, INFINITY, 1.5, 0, 45, 1.3293},
	{"beta", FUNCTIONS(beta), 0, 1, 1.7 / 7, 0, 1, 0.0077},
	{"semicircle", FUNCTIONS(semicircle), -1, 1, 0, -1, 1, 1.5708},
	{"quartic", FUNCTIONS(quartic), -INFINITY, INFINITY, 0.6823278038280193, -4, 4, 2.42},
	{"cauchy", FUNCTIONS(cauchy), -INFINITY, INFINITY, 0, -1e16, 1e16, 3.1416},
	{"two-modes", FUNCTIONS(modes), -INFINITY, INFINITY, 2, -7, 10.5, 2.1306},
};

/* modes_turn finds the one point between a and b at which two-modes turns. */
static double modes_turn(double a, double b) {
	for (int i = 0; i < 60; i++) {
		double middle = (a + b) / 2;
		if ((modes_slope(middle, NULL) > 0) == (modes_slope(a, NULL) > 0)) a = middle;
		else b = middle;
	}
	return a;
}
