/* The command loop that the C peers share. The protocol is described in child.go. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { BUFFER = 8192, WEIGHTS = 1000, MAX_TASKS = 4096 };

/* Each peer defines a task and these three functions. */
struct task;
static struct task *task_open(const char *law, const char *method, const char *setting);
static long task_step(struct task *task); /* returns the number of samples, or -1 */
static void task_close(struct task *task);

static _Alignas(64) double buffer[BUFFER];
static long evaluations;
static long wanted; /* samples that the draw command has yet to write */

/* emit is called whenever the buffer holds n new samples. */
static void emit(long n) {
	if (n > wanted) n = wanted;
	if (n > 0) fwrite(buffer, sizeof *buffer, n, stdout);
	wanted -= n;
}

/* option returns the number after "key=" in a setting such as "ratio=0.99,guide=2". */
static double option(const char *setting, const char *key, double otherwise) {
	const char *at = strstr(setting, key);
	return at && at[strlen(key)] == '=' ? atof(at + strlen(key) + 1) : otherwise;
}

static const double *table_weights(void) {
	static double weights[WEIGHTS];
	for (int k = 0; k < WEIGHTS; k++) weights[k] = 1.0 / (k + 1);
	return weights;
}

struct sfc64 {
	uint64_t a, b, c, counter;
};

static inline uint64_t sfc64_next(struct sfc64 *s) {
	uint64_t word = s->a + s->b + s->counter++;
	s->a = s->b ^ s->b >> 11;
	s->b = s->c + (s->c << 3);
	s->c = (s->c << 24 | s->c >> 40) + word;
	return word;
}

static void sfc64_seed(void *state, unsigned long seed) {
	*(struct sfc64 *)state = (struct sfc64){seed, seed, seed, 1};
	for (int i = 0; i < 12; i++) sfc64_next(state);
}

static double sfc64_uniform(void *state) { return (int64_t)(sfc64_next(state) >> 11) * 0x1p-53; }

static long long now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000000LL + t.tv_nsec;
}

static void time_steps(struct task *task, long steps) {
	long samples = 0;
	evaluations = 0;
	long long start = now();
	while (steps--) {
		long n = task_step(task);
		if (n < 0) {
			puts("error sampling failed");
			return;
		}
		samples += n;
	}
	printf("ok %lld %ld %ld\n", now() - start, samples, evaluations);
}

static int serve(const char *version) {
	static struct task *tasks[MAX_TASKS];
	char line[512], law[64], method[64], setting[256];
	long id, n;
	memset(buffer, 1, sizeof buffer);
	printf("ok %s\n", version);
	while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin)) {
		if (sscanf(line, "open %63s %63s %255s", law, method, setting) == 3) {
			for (id = 0; id < MAX_TASKS && tasks[id];) id++;
			if (id < MAX_TASKS && (tasks[id] = task_open(law, method, setting))) printf("ok %ld\n", id);
			else puts("error setup failed");
		} else if (sscanf(line, "%*s %ld", &id) != 1 || id < 0 || id >= MAX_TASKS || !tasks[id]) {
			puts("error no such task");
		} else if (sscanf(line, "time %ld %ld", &id, &n) == 2) {
			time_steps(tasks[id], n);
		} else if (sscanf(line, "draw %ld %ld", &id, &wanted) == 2) {
			puts("ok");
			while (wanted > 0)
				if (task_step(tasks[id]) < 0) {
					/* The reply is under way, so the failure travels as values that no check accepts. */
					for (int i = 0; i < BUFFER; i++) buffer[i] = NAN;
					emit(BUFFER);
				}
		} else if (sscanf(line, "close %ld", &id) == 1) {
			task_close(tasks[id]);
			tasks[id] = NULL;
			puts("ok");
		} else {
			puts("error unknown command");
		}
	}
	return 0;
}
