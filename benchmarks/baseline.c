/* The scalar yardstick: what a careful C program does for the same work as our kernels.
 *
 *   baseline JOBS MACHINES   prints three costs in microseconds, each the least of five runs:
 *                            one makespan; one whole makespan insertion neighbourhood, with Taillard's
 *                            acceleration; one job tried at every position for flowtime, prefix reused.
 */
#include "scalar.h"

static int order[MOST_JOBS];
static volatile int sink;

static int makespan(int first) {
    int front[MOST_MACHINES] = {0}, end = 0;
    for (int at = first; at < jobs; at++) end = advance(front, order[at], front);
    for (int at = 0; at < first; at++) end = advance(front, order[at], front);
    return end;
}

static int insert_for_makespan(int job) {
    int position;
    return best_makespan(order, jobs - 1, job, &position);
}

static int insert_for_flowtime(int job) {
    int position;
    return best_flowtime(order, jobs - 1, job, &position);
}

static double microseconds(int (*work)(int), double operations) {
    int calls = 3e7 / operations + 1;
    double least = 1e18;
    for (int run = 0; run < 5; run++) {
        double began = seconds();
        for (int call = 0; call < calls; call++) sink = work(call % jobs);
        double each = 1e6 * (seconds() - began) / calls;
        if (each < least) least = each;
    }
    return least;
}

int main(int count, char **arguments) {
    if (count == 3) jobs = atoi(arguments[1]), machines = atoi(arguments[2]);
    if (!size_fits()) return fprintf(stderr, "usage: baseline JOBS MACHINES\n"), 2;
    for (int job = 0; job < jobs; job++) {
        order[job] = job;
        for (int machine = 0; machine < machines; machine++) times[job][machine] = 1 + rand() % 99;
    }
    double size = jobs * machines;
    printf("%f %f %f\n", microseconds(makespan, size), jobs * microseconds(insert_for_makespan, 3 * size),
           microseconds(insert_for_flowtime, jobs * size / 2));
}
