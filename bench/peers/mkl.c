/* Intel MKL's vector statistics as a peer, with the parameters of named.go. Its integers have 32 bits, and are timed as such. */
#include <mkl_service.h>
#include <mkl_vsl.h>

#include "serve.h"

enum law { NORMAL, EXPONENTIAL, CAUCHY, GAMMA, BETA, POISSON, BINOMIAL };

static const struct {
	const char *law_name, *name;
	enum law law;
	int id;
} methods[] = {
	{"normal", "ICDF", NORMAL, VSL_RNG_METHOD_GAUSSIAN_ICDF},
	{"normal", "BOXMULLER2", NORMAL, VSL_RNG_METHOD_GAUSSIAN_BOXMULLER2},
	{"exponential", "ICDF", EXPONENTIAL, VSL_RNG_METHOD_EXPONENTIAL_ICDF},
	{"cauchy", "ICDF", CAUCHY, VSL_RNG_METHOD_CAUCHY_ICDF},
	{"gamma", "GNORM", GAMMA, VSL_RNG_METHOD_GAMMA_GNORM},
	{"beta", "CJA", BETA, VSL_RNG_METHOD_BETA_CJA},
	{"poisson", "PTPE", POISSON, VSL_RNG_METHOD_POISSON_PTPE},
	{"poisson", "POISNORM", POISSON, VSL_RNG_METHOD_POISSON_POISNORM},
	{"binomial", "BTPE", BINOMIAL, VSL_RNG_METHOD_BINOMIAL_BTPE},
};

#define GENERATOR(name) {"generator=" #name ",", VSL_BRNG_##name}
static const struct {
	const char *setting;
	int id;
} generators[] = {
	GENERATOR(MCG31), GENERATOR(MCG59), GENERATOR(R250), GENERATOR(MT19937), GENERATOR(SFMT19937), GENERATOR(PHILOX4X32X10),
};

#define COUNT(array) (sizeof array / sizeof *array)

struct task {
	enum law law;
	int method;
	VSLStreamStatePtr stream;
};

static struct task *task_open(const char *law, const char *method, const char *setting) {
	size_t m = 0, g = 0;
	while (m < COUNT(methods) && (strcmp(law, methods[m].law_name) != 0 || strcmp(method, methods[m].name) != 0)) m++;
	while (g < COUNT(generators) && !strstr(setting, generators[g].setting)) g++;
	if (m == COUNT(methods) || g == COUNT(generators)) return NULL;
	struct task t = {methods[m].law, methods[m].id, NULL};
	if (vslNewStream(&t.stream, generators[g].id, 1) != VSL_STATUS_OK) return NULL;
	return memcpy(malloc(sizeof t), &t, sizeof t);
}

static _Alignas(64) int integers[BUFFER];

static int fill(const struct task *t) {
	switch (t->law) {
	case NORMAL: return vdRngGaussian(t->method, t->stream, BUFFER, buffer, 0, 1);
	case EXPONENTIAL: return vdRngExponential(t->method, t->stream, BUFFER, buffer, 0, 1);
	case CAUCHY: return vdRngCauchy(t->method, t->stream, BUFFER, buffer, 0, 1);
	case GAMMA: return vdRngGamma(t->method, t->stream, BUFFER, buffer, 2.5, 0, 1);
	case BETA: return vdRngBeta(t->method, t->stream, BUFFER, buffer, 2.7, 6.3, 0, 1);
	case POISSON: return viRngPoisson(t->method, t->stream, BUFFER, integers, 50);
	case BINOMIAL: return viRngBinomial(t->method, t->stream, BUFFER, integers, 100, 0.3);
	}
	return -1;
}

static long task_step(struct task *t) {
	if (fill(t) != VSL_STATUS_OK) return -1;
	if (wanted > 0 && t->law >= POISSON)
		for (int i = 0; i < BUFFER; i++) buffer[i] = integers[i];
	emit(BUFFER);
	return BUFFER;
}

static void task_close(struct task *t) {
	vslDeleteStream(&t->stream);
	free(t);
}

int main(void) {
	setenv("MKL_THREADING_LAYER", "SEQUENTIAL", 1);
#ifdef __x86_64__
	/* Up to version 2020.0, this makes MKL use its AVX-512 or AVX2 kernels on an AMD CPU. Later ones ignore it. */
	if (__builtin_cpu_is("amd") && __builtin_cpu_supports("avx2"))
		setenv("MKL_DEBUG_CPU_TYPE", __builtin_cpu_supports("avx512vl") ? "7" : "5", 0);
#endif
	MKLVersion v;
	char version[64];
	mkl_get_version(&v);
	snprintf(version, sizeof version, "%d.%d", v.MajorVersion, v.UpdateVersion);
	return serve(version);
}
