/* UNU.RAN's method HIST as a peer, on SFC64. It has no settings. */
#include <unuran.h>

#include "measured.h"

struct task {
	int setup, n;
	double *counts;
	UNUR_GEN *gen;
};

static long set_up(struct task *t) {
	if (t->gen) unur_free(t->gen);
	UNUR_DISTR *distr = unur_distr_cemp_new();
	unur_distr_cemp_set_hist(distr, t->counts, t->n, 0, 1);
	t->gen = unur_init(unur_hist_new(distr));
	unur_distr_free(distr);
	return t->gen ? t->n : -1;
}

static long fill(struct task *t) {
	for (int i = 0; i < BUFFER; i++) buffer[i] = unur_sample_cont(t->gen);
	return BUFFER;
}

static struct task *task_open(const char *law, const char *method, const char *setting) {
	(void)law, (void)method; /* there is one of each */
	struct task *t = calloc(1, sizeof *t);
	t->setup = option(setting, "setup", 0);
	t->n = option(setting, "size", 1000);
	t->counts = malloc(t->n * sizeof *t->counts);
	for (int i = 0; i < t->n; i++) t->counts[i] = bin_count(i, t->n);
	return set_up(t) > 0 ? t : NULL;
}

static long task_step(struct task *t) { return measured_step(t, t->setup); }

static void task_close(struct task *t) {
	unur_free(t->gen);
	free(t->counts);
	free(t);
}

int main(void) {
	static struct sfc64 state;
	sfc64_seed(&state, 1);
	unur_set_default_urng(unur_urng_new(sfc64_uniform, &state));
	unur_set_default_debug(UNUR_DEBUG_OFF);
	unur_set_error_handler_off();
	return serve("");
}
