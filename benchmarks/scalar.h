/* Scalar insertion, shared by baseline.c and greedy.c. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_JOBS = 1024, MOST_MACHINES = 64 };
static int jobs, machines, times[MOST_JOBS][MOST_MACHINES];
static int heads[MOST_JOBS][MOST_MACHINES], tails[MOST_JOBS][MOST_MACHINES];

static inline int larger(int a, int b) { return a > b ? a : b; }
static double seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }
static int size_fits(void) { return jobs > 2 && jobs < MOST_JOBS && machines > 0 && machines <= MOST_MACHINES; }

static int advance(const int *before, int job, int *after) {
    int end = 0;
    for (int machine = 0; machine < machines; machine++)
        after[machine] = end = larger(end, before[machine]) + times[job][machine];
    return end;
}

/* Each returns the best value of `job` among the `length` jobs of `order`, and sets its position. */
static int best_makespan(const int *order, int length, int job, int *position) {
    int best = INT_MAX;
    for (int at = 0; at < length; at++) advance(heads[at], order[at], heads[at + 1]);
    for (int machine = 0; machine < machines; machine++) tails[length][machine] = 0;
    for (int at = length - 1; at >= 0; at--)
        for (int machine = machines - 1, rest = 0; machine >= 0; machine--)
            tails[at][machine] = rest = larger(rest, tails[at + 1][machine]) + times[order[at]][machine];
    for (int at = 0; at <= length; at++) {
        int span = 0;
        for (int machine = 0, end = 0; machine < machines; machine++) {
            end = larger(end, heads[at][machine]) + times[job][machine];
            span = larger(span, end + tails[at][machine]);
        }
        if (span < best) best = span, *position = at;
    }
    return best;
}

static int best_flowtime(const int *order, int length, int job, int *position) {
    int best = INT_MAX, prefix = 0, front[MOST_MACHINES];
    for (int at = 0; at <= length; at++) {
        int total = prefix + advance(heads[at], job, front);
        for (int later = at; later < length; later++) total += advance(front, order[later], front);
        if (total < best) best = total, *position = at;
        if (at < length) prefix += advance(heads[at], order[at], heads[at + 1]);
    }
    return best;
}
