// The piecewise distributions of the C++ library as peers, on an inline SFC64.
#include <random>
#include <vector>

#define _Alignas(n) __attribute__((aligned(n)))
#include "measured.h"

struct generator {
	using result_type = uint64_t;
	static constexpr result_type min() { return 0; }
	static constexpr result_type max() { return UINT64_MAX; }
	result_type operator()() { return sfc64_next(&state); }
	sfc64 state;
};

struct task {
	bool linear, setup;
	std::vector<double> x, f;
	generator random;
	std::piecewise_linear_distribution<double> curve;
	std::piecewise_constant_distribution<double> histogram;
};

static long set_up(task *t) {
	if (t->linear) t->curve = {t->x.begin(), t->x.end(), t->f.begin()};
	else t->histogram = {t->x.begin(), t->x.end(), t->f.begin()};
	return t->f.size();
}

static long fill(task *t) {
	generator random = t->random; // a copy stays in registers
	if (t->linear) for (double &x : buffer) x = t->curve(random);
	else for (double &x : buffer) x = t->histogram(random);
	t->random = random;
	return BUFFER;
}

static task *task_open(const char *, const char *method, const char *setting) {
	task *t = new task;
	t->linear = strcmp(method, "piecewise_linear") == 0;
	t->setup = option(setting, "setup", 0);
	long n = option(setting, "size", 1000);
	for (long i = 0; i < n; i++) {
		t->x.push_back(t->linear ? uneven_knot(i, n) : (double)i / n);
		t->f.push_back(t->linear ? spectrum_at(t->x[i]) : bin_count(i, n));
	}
	if (!t->linear) t->x.push_back(1);
	sfc64_seed(&t->random.state, 1);
	set_up(t);
	return t;
}

static long task_step(task *t) { return measured_step(t, t->setup); }

static void task_close(task *t) { delete t; }

int main() { return serve("of g++ " __VERSION__); }
