/* UNU.RAN as a peer, on SFC64. */
#include "densities.h"
#include "serve.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum method { ARS, TDR, AROU, TABL, PINV, DAU, DGT, METHODS };
static const char *const method_names[METHODS] = {"ARS", "TDR", "AROU", "TABL", "PINV", "DAU", "DGT"};

/* The setting is parsed once, so that timed setups do not pay for it. */
struct task {
	const struct density *density;
	enum method method;
	long first; /* if not 0, each step sets up afresh and draws this many */
	int gibbs, points, order, immediate, percentiles;
	double ratio, guide, c, resolution, width;
	UNUR_GEN *gen;
};

static struct sfc64 state;
static double mu;

FUNCTION(gibbs_logpdf, (evaluations++, 3 * x - 10 * log(1 + exp(x)) - (x - mu) * (x - mu) / 2))
FUNCTION(gibbs_slope, 3 - 10 / (1 + exp(-x)) - (x - mu))

static UNUR_DISTR *describe(const struct task *t) {
	if (t->method == DAU || t->method == DGT) {
		UNUR_DISTR *distr = unur_distr_discr_new();
		unur_distr_discr_set_pv(distr, table_weights(), WEIGHTS);
		return distr;
	}
	UNUR_DISTR *distr = unur_distr_cont_new();
	const struct density *d = t->density;
	if (t->gibbs) {
		unur_distr_cont_set_logpdf(distr, gibbs_logpdf);
		unur_distr_cont_set_dlogpdf(distr, gibbs_slope);
		return distr;
	}
	if (t->method == ARS || (t->method == TDR && t->c == 0)) {
		unur_distr_cont_set_logpdf(distr, d->logpdf);
		unur_distr_cont_set_dlogpdf(distr, d->slope);
	} else {
		unur_distr_cont_set_pdf(distr, d->pdf);
		unur_distr_cont_set_dpdf(distr, d->dpdf);
	}
	if (t->method == TABL) unur_distr_cont_set_domain(distr, d->low, d->high);
	else unur_distr_cont_set_domain(distr, d->min, d->max);
	unur_distr_cont_set_mode(distr, d->mode);
	unur_distr_cont_set_pdfarea(distr, d->area);
	return distr;
}

/* UNU.RAN keeps the pointers to arrays until unur_init, so they are static. */
static UNUR_PAR *configure(const struct task *t, const UNUR_DISTR *distr) {
	/* Room enough for the ratio, and not much more, since guide tables are allocated for all of it. */
	int pieces = t->method == TABL ? 50 / (1 - t->ratio) : 20 / sqrt(1 - t->ratio);
	static double points[3], slopes[8];
	UNUR_PAR *par = NULL;
	switch (t->method) {
	case ARS:
		par = unur_ars_new(distr);
		if (t->gibbs) {
			const double hint = -0.6;
			for (int i = 0; i < t->points; i++) points[i] = hint + t->width * (2.0 * i / (t->points - 1) - 1);
			unur_ars_set_cpoints(par, t->points, points);
			if (t->percentiles) unur_ars_set_reinit_percentiles(par, t->points, NULL);
		} else {
			unur_ars_set_max_intervals(par, t->points);
		}
		break;
	case TDR:
		par = unur_tdr_new(distr);
		unur_tdr_set_c(par, t->c);
		if (t->immediate) unur_tdr_set_variant_ia(par);
		else unur_tdr_set_variant_ps(par);
		unur_tdr_set_cpoints(par, t->points, NULL);
		unur_tdr_set_max_sqhratio(par, t->ratio);
		unur_tdr_set_max_intervals(par, pieces);
		unur_tdr_set_guidefactor(par, t->guide);
		break;
	case AROU:
		par = unur_arou_new(distr);
		unur_arou_set_usedars(par, 1);
		unur_arou_set_cpoints(par, t->points, NULL);
		unur_arou_set_max_sqhratio(par, t->ratio);
		unur_arou_set_max_segments(par, pieces);
		unur_arou_set_guidefactor(par, t->guide);
		break;
	case TABL:
		par = unur_tabl_new(distr);
		unur_tabl_set_variant_ia(par, 1);
		unur_tabl_set_max_sqhratio(par, t->ratio);
		unur_tabl_set_max_intervals(par, pieces);
		unur_tabl_set_boundary(par, t->density->low, t->density->high);
		if (t->density->pdf == modes_pdf) {
			/* Each slope runs from its high end to its low end. */
			slopes[0] = slopes[2] = modes_turn(-3, -1.5);
			slopes[3] = slopes[5] = modes_turn(-1.5, 1);
			slopes[4] = slopes[6] = modes_turn(1, 3);
			slopes[1] = t->density->low;
			slopes[7] = t->density->high;
			unur_tabl_set_slopes(par, slopes, 4);
		}
		break;
	case PINV:
		par = unur_pinv_new(distr);
		unur_pinv_set_order(par, t->order);
		unur_pinv_set_u_resolution(par, t->resolution);
		break;
	case DAU:
		par = unur_dau_new(distr);
		unur_dau_set_urnfactor(par, t->guide);
		break;
	case DGT:
		par = unur_dgt_new(distr);
		unur_dgt_set_guidefactor(par, t->guide);
		break;
	case METHODS:
		break;
	}
	return par;
}

static UNUR_GEN *set_up(const struct task *t) {
	UNUR_DISTR *distr = describe(t);
	UNUR_GEN *gen = unur_init(configure(t, distr));
	unur_distr_free(distr);
	return gen;
}

static struct task *task_open(const char *law, const char *method, const char *setting) {
	struct task t = {
		.first = option(setting, "first", 0),
		.gibbs = strcmp(law, "gibbs") == 0,
		.points = option(setting, "points", 30),
		.order = option(setting, "order", 5),
		.immediate = option(setting, "ia", 1),
		.percentiles = option(setting, "percentiles", 0),
		.ratio = option(setting, "ratio", 0.99),
		.guide = option(setting, "factor", 2),
		.c = option(setting, "power", -0.5),
		.resolution = option(setting, "resolution", 1e-10),
		.width = option(setting, "width", 1),
	};
	while (t.method < METHODS && strcmp(method, method_names[t.method]) != 0) t.method++;
	for (size_t i = 0; i < sizeof densities / sizeof *densities; i++)
		if (strcmp(law, densities[i].name) == 0) t.density = &densities[i];
	int known = t.gibbs ? t.method == ARS && t.points >= 2 && t.points <= 3
		: t.density ? t.method < DAU : strcmp(law, "table") == 0 && (t.method == DAU || t.method == DGT);
	if (!known || !(t.gen = set_up(&t))) return NULL;
	return memcpy(malloc(sizeof t), &t, sizeof t);
}

static void fill(UNUR_GEN *gen, long n) {
	for (long i = 0; i < n; i++) buffer[i] = unur_sample_cont(gen);
	emit(n);
}

static long task_step(struct task *t) {
	UNUR_GEN *gen = t->gen;
	if (t->first) {
		if (!(gen = set_up(t))) return -1;
		for (long left = t->first; left > 0; left -= BUFFER) fill(gen, left < BUFFER ? left : BUFFER);
		unur_free(gen);
		return t->first;
	}
	if (t->gibbs) {
		for (int i = 0; i < BUFFER; i++) {
			mu = 2 * sfc64_uniform(&state) - 1;
			if (unur_reinit(gen) != UNUR_SUCCESS) return -1;
			buffer[i] = unur_sample_cont(gen);
		}
		emit(BUFFER);
	} else if (t->density) {
		fill(gen, BUFFER);
	} else {
		for (int i = 0; i < BUFFER; i++) buffer[i] = unur_sample_discr(gen);
		emit(BUFFER);
	}
	return BUFFER;
}

static void task_close(struct task *t) {
	unur_free(t->gen);
	free(t);
}

int main(void) {
#ifdef __GLIBC__
	/* Keep freed memory, so that repeated setups do not pay for fresh pages. */
	mallopt(M_MMAP_THRESHOLD, 32 << 20);
	mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
	sfc64_seed(&state, 1);
	UNUR_URNG *urng = unur_urng_new(sfc64_uniform, &state);
	unur_set_default_urng(urng);
	unur_set_default_urng_aux(urng);
	unur_set_default_debug(UNUR_DEBUG_OFF);
	unur_set_error_handler_off(); /* or warnings would go to a log file, on the clock */
	return serve(""); /* the header has no version */
}
