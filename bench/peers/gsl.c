/* GSL as a peer. It has generators for named distributions only. */
#define HAVE_INLINE
#include <gsl/gsl_randist.h>
#include <gsl/gsl_version.h>

#include "serve.h"

enum law { NORMAL, GAMMA, BETA, SEMICIRCLE, CAUCHY, MODES, TABLE, LAWS };
static const char *const law_names[LAWS] = {"normal", "gamma", "beta", "semicircle", "cauchy", "two-modes", "table"};

struct task {
	enum law law;
	gsl_rng *rng;
	gsl_ran_discrete_t *table;
};

/* GSL's ziggurat takes its fast path on a generator of 32 bits. */
static unsigned long sfc64_half(void *state) { return sfc64_next(state) >> 32; }

static const gsl_rng_type sfc64_type = {
	"sfc64", 0xffffffff, 0, sizeof(struct sfc64), sfc64_seed, sfc64_half, sfc64_uniform,
};

static struct task *task_open(const char *law, const char *method, const char *setting) {
	(void)method; /* each law has one */
	struct task t = {0};
	while (t.law < LAWS && strcmp(law, law_names[t.law]) != 0) t.law++;
	if (t.law == LAWS) return NULL;
	t.rng = gsl_rng_alloc(option(setting, "taus2", 0) ? gsl_rng_taus2 : &sfc64_type);
	t.table = gsl_ran_discrete_preproc(WEIGHTS, table_weights());
	return memcpy(malloc(sizeof t), &t, sizeof t);
}

#define FILL(value)                                       \
	for (int i = 0; i < BUFFER; i++) buffer[i] = (value); \
	break

static long task_step(struct task *t) {
	const gsl_rng *r = t->rng;
	switch (t->law) {
	case NORMAL: FILL(gsl_ran_gaussian_ziggurat(r, 1));
	case GAMMA: FILL(gsl_ran_gamma(r, 2.5, 1));
	case BETA: FILL(gsl_ran_beta(r, 2.7, 6.3));
	case SEMICIRCLE: FILL(2 * gsl_ran_beta(r, 1.5, 1.5) - 1);
	case CAUCHY: FILL(gsl_ran_cauchy(r, 1));
	case MODES:
		FILL(gsl_rng_uniform(r) < 0.15 / 0.85 ? gsl_ran_gaussian_ziggurat(r, 0.5) - 2 : gsl_ran_gaussian_ziggurat(r, 1) + 2);
	case TABLE: FILL(gsl_ran_discrete(r, t->table));
	case LAWS: return -1;
	}
	emit(BUFFER);
	return BUFFER;
}

static void task_close(struct task *t) {
	gsl_rng_free(t->rng);
	gsl_ran_discrete_free(t->table);
	free(t);
}

int main(void) { return serve(gsl_version); }
