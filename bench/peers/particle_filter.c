/* Baseline: a bootstrap particle filter for the random SIR model, with Gillespie's direct method and systematic
   resampling. Workloads, each with 2,000 particles:
     school  763 people, 2 first cases, R0 3.8, period 2; the number infected, with negative-binomial noise of size 20
     ward    30 people, 2 first cases, R0 2.5, period 3; new infections, 80% reported, with Poisson noise
   The daily values follow the workload's name. Unit: one filter. Check: the log of the filters' mean likelihood. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PARTICLES = 2000, MOST_DAYS = 100 };
typedef struct { int susceptible, infected; } Particle;
typedef struct { int population; double R0, period, reporting, size; int incidence; } Workload;

static uint64_t state[2] = {88172645463325252ULL, 1442695040888963407ULL};

static inline double uniform(void) { /* xorshift128+, in (0, 1) */
  uint64_t a = state[0], b = state[1];
  a ^= a << 23;
  state[0] = b;
  state[1] = a ^ b ^ (a >> 17) ^ (b >> 26);
  return (((state[1] + b) >> 11) + 0.5) * 0x1p-53;
}
static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}
static int ascending(const void *a, const void *b) {
  double x = *(const double *)a, y = *(const double *)b;
  return (x > y) - (x < y);
}

static void one_day(Particle *p, double contact, double recovery) {
  int s = p->susceptible, i = p->infected;
  for (double t = 0; i > 0;) {
    double infection = contact * s * i, total = infection + recovery * i;
    if ((t -= log(uniform()) / total) >= 1) break;
    if (uniform() * total < infection) s--, i++;
    else i--;
  }
  *p = (Particle){s, i};
}

static double filter(Workload w, const int *values, int days) {
  static Particle particles[PARTICLES], moved[PARTICLES];
  static double weights[PARTICLES];
  double log_likelihood = 0;
  for (int p = 0; p < PARTICLES; p++) particles[p] = (Particle){w.population - 2, 2};
  for (int day = 0; day < days; day++) {
    double y = values[day], total = 0;
    double constant = (w.size > 0 ? lgamma(y + w.size) - lgamma(w.size) : 0) - lgamma(y + 1);
    for (int p = 0; p < PARTICLES; p++) {
      moved[p] = particles[p];
      one_day(&moved[p], w.R0 / w.period / w.population, 1 / w.period);
      double mean = w.reporting * (w.incidence ? particles[p].susceptible - moved[p].susceptible : moved[p].infected);
      if (mean == 0) weights[p] = y == 0;
      else if (w.size > 0)
        weights[p] = exp(constant + y * log(mean / (mean + w.size)) + w.size * log(w.size / (mean + w.size)));
      else weights[p] = exp(constant + y * log(mean) - mean);
      total += weights[p];
    }
    log_likelihood += log(total / PARTICLES);
    double gap = total / PARTICLES, left = weights[0] - uniform() * gap;
    for (int p = 0, parent = 0; p < PARTICLES; p++, left -= gap) {
      while (left <= 0 && parent + 1 < PARTICLES) left += weights[++parent];
      particles[p] = moved[parent];
    }
  }
  return log_likelihood;
}

int main(int count, char **words) {
  int days = count - 2, values[MOST_DAYS];
  if (days < 1 || days > MOST_DAYS) return fprintf(stderr, "usage: particle_filter school|ward VALUE...\n"), 2;
  for (int day = 0; day < days; day++) values[day] = atoi(words[day + 2]);
  int is_ward = !strcmp(words[1], "ward"), repeats = is_ward ? 201 : 15;
  Workload w = is_ward ? (Workload){30, 2.5, 3, 0.8, 0, 1} : (Workload){763, 3.8, 2, 1, 20, 0};
  double seconds[201], first = filter(w, values, days), ratios = 0;
  for (int repeat = 0; repeat < repeats; repeat++) {
    double start = now();
    ratios += exp(filter(w, values, days) - first);
    seconds[repeat] = now() - start;
  }
  qsort(seconds, repeats, sizeof(double), ascending);
  printf("{\"peer\": \"plain C filter\", \"workload\": \"%s\", \"seconds\": %g, \"check\": %.4f}\n", words[1],
         seconds[repeats / 2], first + log(ratios / repeats));
}
