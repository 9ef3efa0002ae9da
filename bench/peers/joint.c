/* UNU.RAN's methods for several dimensions as a peer, on SFC64. */
#include "serve.h"

#include <unuran.h>

enum { MAX_DIM = 8 };
static const double CORRELATION = 0.8;

struct task {
	int dim;
	UNUR_FUNCT_CVEC *logpdf;
	UNUR_GEN *gen;
};

/* The inverse of the covariance is (I - share·11ᵀ)/(1 - CORRELATION). These are set for the task at hand. */
static int dim;
static double share;

static void select_dim(int n) {
	dim = n;
	share = CORRELATION / (1 + (n - 1) * CORRELATION);
}

static double normal_logpdf(const double *x, UNUR_DISTR *distr) {
	double sum = 0, squares = 0;
	for (int i = 0; i < dim; i++) sum += x[i], squares += x[i] * x[i];
	return (void)distr, (share * sum * sum - squares) * (0.5 / (1 - CORRELATION));
}

static int normal_gradient(double *gradient, const double *x, UNUR_DISTR *distr) {
	double sum = 0;
	for (int i = 0; i < dim; i++) sum += x[i];
	for (int i = 0; i < dim; i++) gradient[i] = (share * sum - x[i]) / (1 - CORRELATION);
	return (void)distr, UNUR_SUCCESS;
}

static double banana_logpdf(const double *x, UNUR_DISTR *distr) {
	double bend = x[1] - x[0] * x[0];
	return (void)distr, -0.5 * x[0] * x[0] - 2 * bend * bend;
}

static double normal_pdf(const double *x, UNUR_DISTR *distr) { return exp(normal_logpdf(x, distr)); }
static double banana_pdf(const double *x, UNUR_DISTR *distr) { return exp(banana_logpdf(x, distr)); }

static struct task *task_open(const char *law, const char *method, const char *setting) {
	struct task t = {2, banana_logpdf, NULL};
	if (sscanf(law, "correlated-%d", &t.dim) == 1 && t.dim >= 2 && t.dim <= MAX_DIM) t.logpdf = normal_logpdf;
	else if (strcmp(law, "banana") != 0) return NULL;
	select_dim(t.dim);

	double mode[MAX_DIM] = {0}, centre[MAX_DIM] = {0, option(setting, "centre", 0)};
	UNUR_DISTR *distr = unur_distr_cvec_new(t.dim);
	unur_distr_cvec_set_mode(distr, mode);
	unur_distr_cvec_set_center(distr, centre);
	UNUR_PAR *par = NULL;
	if (strcmp(method, "MVTDR") == 0 && t.logpdf == normal_logpdf) {
		unur_distr_cvec_set_logpdf(distr, normal_logpdf);
		unur_distr_cvec_set_dlogpdf(distr, normal_gradient);
		par = unur_mvtdr_new(distr);
		unur_mvtdr_set_stepsmin(par, option(setting, "steps", 5));
		unur_mvtdr_set_maxcones(par, option(setting, "cones", 10000));
	} else if (strcmp(method, "VNROU") == 0) {
		unur_distr_cvec_set_pdf(distr, t.logpdf == normal_logpdf ? normal_pdf : banana_pdf);
		par = unur_vnrou_new(distr);
		unur_vnrou_set_r(par, option(setting, "power", 1));
	}
	if (par) t.gen = unur_init(par);
	unur_distr_free(distr);
	return t.gen ? memcpy(malloc(sizeof t), &t, sizeof t) : NULL;
}

/* A step fills the buffer with points. To be checked, each is replaced by -2·log f, which is chi-square. */
static long task_step(struct task *t) {
	long points = BUFFER / t->dim;
	select_dim(t->dim);
	for (long i = 0; i < points; i++)
		if (unur_sample_vec(t->gen, buffer + i * t->dim) != UNUR_SUCCESS) return -1;
	for (long i = 0; wanted > 0 && i < points; i++) buffer[i] = -2 * t->logpdf(buffer + i * t->dim, NULL);
	emit(points);
	return points;
}

static void task_close(struct task *t) {
	unur_free(t->gen);
	free(t);
}

int main(void) {
	static struct sfc64 state;
	sfc64_seed(&state, 1);
	UNUR_URNG *urng = unur_urng_new(sfc64_uniform, &state);
	unur_set_default_urng(urng);
	unur_set_default_urng_aux(urng);
	unur_set_default_debug(UNUR_DEBUG_OFF);
	unur_set_error_handler_off();
	return serve("");
}
