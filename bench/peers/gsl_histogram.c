/* GSL's histogram in two dimensions as a peer. It takes its uniforms as arguments, here from an inline SFC64. */
#define HAVE_INLINE
#include <gsl/gsl_histogram2d.h>
#include <gsl/gsl_version.h>

#include "measured.h"

struct task {
	int setup;
	struct sfc64 state;
	gsl_histogram2d *image;
	gsl_histogram2d_pdf *pdf;
};

static long set_up(struct task *t) {
	if (t->pdf) gsl_histogram2d_pdf_free(t->pdf);
	t->pdf = gsl_histogram2d_pdf_alloc(SIDE, SIDE);
	return gsl_histogram2d_pdf_init(t->pdf, t->image) == 0 ? SIDE * SIDE : -1;
}

static long fill(struct task *t) {
	for (int i = 0; i < BUFFER; i++) {
		double u = sfc64_uniform(&t->state), v = sfc64_uniform(&t->state), x, y;
		gsl_histogram2d_pdf_sample(t->pdf, u, v, &x, &y);
		buffer[i] = x + floor(y);
	}
	return BUFFER;
}

static struct task *task_open(const char *law, const char *method, const char *setting) {
	(void)law, (void)method; /* there is one of each */
	struct task *t = calloc(1, sizeof *t);
	t->setup = option(setting, "setup", 0);
	sfc64_seed(&t->state, 1);
	t->image = gsl_histogram2d_calloc(SIDE, SIDE);
	for (int x = 0; x < SIDE; x++)
		for (int y = 0; y < SIDE; y++) t->image->bin[x * SIDE + y] = sky_pixel(x, y);
	return set_up(t) > 0 ? t : NULL;
}

static long task_step(struct task *t) { return measured_step(t, t->setup); }

static void task_close(struct task *t) {
	gsl_histogram2d_pdf_free(t->pdf);
	gsl_histogram2d_free(t->image);
	free(t);
}

int main(void) { return serve(gsl_version); }
