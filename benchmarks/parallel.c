/* First come, first served on identical machines, one sequence at a time, by the method of plant/lanes.py.
 * ./parallel JOBS STAGES MACHINES prints the least microseconds that a makespan takes. */
#include "scalar.h"

static int place[MOST_JOBS], rise[MOST_MACHINES][MOST_JOBS]; /* what an operation adds to a key */

static int makespan(int count) {
    int line[MOST_JOBS], busy[MOST_MACHINES];
    for (int at = 0; at < jobs; at++) line[at] = place[at];
    for (int stage = 0; stage < machines; stage++) {
        for (int machine = 0; machine < count; machine++) busy[machine] = 0;
        for (int at = 0; at < jobs; at++) {
            int key = (larger(line[at], busy[0]) & -MOST_JOBS) + rise[stage][line[at] & (MOST_JOBS - 1)];
            if (at >= count) line[at - count] = busy[0];
            for (int machine = 1; machine < count; machine++) {
                int other = busy[machine];
                busy[machine - 1] = key < other ? key : other;
                key = larger(key, other);
            }
            busy[count - 1] = key;
        }
        for (int machine = 0; machine < count; machine++) line[jobs - count + machine] = busy[machine];
    }
    return line[jobs - 1] / MOST_JOBS;
}

int main(int given, char **words) {
    if (given != 4) return 2;
    jobs = atoi(words[1]), machines = atoi(words[2]);
    int count = atoi(words[3]), calls = 5000000 / jobs / machines;
    if (!size_fits() || count < 1 || count > MOST_MACHINES || count > jobs) return 2;
    for (int job = 0; job < jobs; job++) {
        place[job] = job;
        for (int stage = 0; stage < machines; stage++) rise[stage][job] = (1 + rand() % 99) * MOST_JOBS + job;
    }
    double least = 1e9;
    long total = 0;
    for (int round = 0; round < 5; round++) {
        double began = seconds();
        for (int call = 0; call < calls; call++) {
            int job = place[call % jobs];
            place[call % jobs] = place[0], place[0] = job;
            total += makespan(count);
        }
        if (seconds() - began < least) least = seconds() - began;
    }
    printf("%.3f\n", 1e6 * least / calls);
    return total < 0;
}
