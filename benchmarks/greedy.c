/* Scalar iterated greedy (Ruiz and Stützle, 2007), with local search on the partial sequence for makespan.
 *
 *   greedy FILE SECONDS makespan|flowtime   reads OR-Library's layout, and prints the best order, from 0.
 */
#include <math.h>
#include <string.h>

#include "scalar.h"

static int (*best_position)(const int *, int, int, int *);
static double limit;
static int totals[MOST_JOBS], direction;

static int by_total(const void *a, const void *b) { return direction * (totals[*(int *)a] - totals[*(int *)b]); }

static int take(int *order, int length, int at) {
    int job = order[at];
    memmove(order + at, order + at + 1, (length - at - 1) * sizeof *order);
    return job;
}

static int put(int *order, int length, int job) {
    int at, value = best_position(order, length, job, &at);
    memmove(order + at + 1, order + at, (length - at) * sizeof *order);
    order[at] = job;
    return value;
}

static int descend(int *order, int length, int value) {
    for (int tried = 0, at = rand() % length; tried < length && seconds() < limit; at = (at + 1) % length) {
        int found = put(order, length - 1, take(order, length, at));
        tried = found < value ? 0 : tried + 1;
        value = found;
    }
    return value;
}

int main(int count, char **arguments) {
    FILE *file = count == 4 ? fopen(arguments[1], "r") : NULL;
    if (!file || fscanf(file, "%d %d", &jobs, &machines) != 2 || !size_fits() || jobs < 10)
        return fprintf(stderr, "usage: greedy FILE SECONDS makespan|flowtime\n"), 2;
    int makespan = !strcmp(arguments[3], "makespan"), removed = makespan ? 2 : 8;
    int current[MOST_JOBS], trial[MOST_JOBS], best[MOST_JOBS], lifted[8], value = 0;
    double temperature = 0;
    for (int job = 0; job < jobs; job++) {
        for (int machine = 0; machine < machines; machine++) {
            if (fscanf(file, "%*d %d", &times[job][machine]) != 1) return fprintf(stderr, "short file\n"), 2;
            totals[job] += times[job][machine];
        }
        trial[job] = job;
        temperature += (makespan ? 0.07 / jobs : 0.02) * totals[job] / machines;
    }
    limit = atof(arguments[2]);
    best_position = makespan ? best_makespan : best_flowtime;
    direction = makespan ? -1 : 1;
    qsort(trial, jobs, sizeof *trial, by_total);
    for (int length = 0; length < jobs; length++) value = put(current, length, trial[length]);
    int record = value = descend(current, jobs, value);
    memcpy(best, current, sizeof best);
    while (seconds() < limit) {
        int found = 0;
        memcpy(trial, current, sizeof trial);
        for (int at = 0; at < removed; at++) lifted[at] = take(trial, jobs - at, rand() % (jobs - at));
        if (makespan) descend(trial, jobs - removed, INT_MAX);
        for (int at = 0; at < removed; at++) found = put(trial, jobs - removed + at, lifted[at]);
        found = descend(trial, jobs, found);
        if (found - value <= -temperature * log((rand() + 1.0) / (RAND_MAX + 1.0)))
            value = found, memcpy(current, trial, sizeof trial);
        if (value < record) record = value, memcpy(best, current, sizeof best);
    }
    for (int at = 0; at < jobs; at++) printf("%d%c", best[at], at + 1 < jobs ? ' ' : '\n');
}
