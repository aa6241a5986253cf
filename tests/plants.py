"""A plant in plain Python, tick by tick, and small random ones. It shares nothing with the package."""

import functools
import itertools
import math
import random
from dataclasses import dataclass, field, replace

import numpy as np

from flowshop.evaluation import Instance
from flowshop.evaluation.model.instance import Setups
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.readers import read_line

CLOCK = {"start": "2026-03-02 00:00", "unit": "hours"}  # a Monday
HOURS = {
    "00:00-08:00": lambda t: t % 24 < 8,
    "03:00-09:00, 10:00-20:00": lambda t: 3 <= t % 24 < 9 or 10 <= t % 24 < 20,
    "Sun-Thu 20:00-07:00; off 2026-03-03": lambda t: (
        (t + 4) % 24 < 11 and (t + 4) // 24 % 7 < 5 and t // 24 != 1
    ),
    "off 2026-03-02 04:00-06:00": lambda t: not 4 <= t < 6,
}
PLANT_RULES = ["parallel", "alternatives", "skip", "transport", "shifts", "unbroken", "no_idle"]
RULES = [*PLANT_RULES, "blocking", "wait", "setups", "release"]
OBJECTIVES = ["makespan", "flowtime", "tardiness", "late_jobs", "max_lateness", "changeover"]


@dataclass
class Shop:
    """A machine is (stage, column). `times` is [job][column], with None for a blank."""

    times: list
    machines: list
    due: list
    weights: list
    release: list
    settings: dict = field(default_factory=dict)
    setups: list | None = None  # [column][job][job]
    hours: list | None = None  # by column
    size: int = 1  # how many times larger than usual the times are

    @property
    def jobs(self):
        return range(len(self.times))

    @property
    def stages(self):
        return range(self.machines[-1][0] + 1)

    @property
    def overtaking(self):
        return bool(self.settings.keys() & {"parallel", "alternatives", "skip"})

    def problem(self, objective="makespan"):
        return make_problem(
            instance := self.instance(), objective, read_line(instance, CLOCK, **self.settings)
        )

    def instance(self):
        instance = Instance(self.times, due=self.due, weights=self.weights, release=self.release, blanks=True)
        if self.setups:
            instance = instance.replace(setups=Setups(np.arange(len(self.times)), np.array(self.setups)))
        return instance

    def time(self, job, machine):
        return self.times[job][self.machines[machine][1]]

    def usable(self, job, stage):
        barred = (None, 0) if "skip" in self.settings else (None,)
        return [
            k for k, (at, _) in enumerate(self.machines) if at == stage and self.time(job, k) not in barred
        ]

    def setup(self, machine, before, job):
        return (
            self.setups[self.machines[machine][1]][before][job] if self.setups and before is not None else 0
        )

    def lag(self, stage):
        return [*self.settings.get("transport", [0] * len(self.stages)), 0][stage]

    def works(self, machine, tick):
        hours = self.hours and self.hours[self.machines[machine][1]]
        return not hours or HOURS[hours](tick)

    def after(self, machine, time, work):
        if not self.hours:
            return time + work
        while work:
            work, time = work - self.works(machine, time), time + 1
        return time

    def fit(self, machine, job, start):
        work = self.time(job, machine)
        if not self.hours:
            return start, start + work
        needed = min(work, 1) if self.settings.get("interruptible", True) else work
        while not all(self.works(machine, start + tick) for tick in range(needed)):
            start += 1
        return start, self.after(machine, start, work)

    def retime(self, lists):
        """The earliest {(job, stage): (start, end)} for the machines' lists; None if there is none."""
        least = {
            (job, self.machines[k][0]): self.release[job] for k, jobs in enumerate(lists) for job in jobs
        }
        owner = {(job, self.machines[k][0]): k for k, jobs in enumerate(lists) for job in jobs}
        while max(least.values(), default=0) < (1200 if self.hours else 200) * self.size:
            times = {key: self.fit(owner[key], key[0], start) for key, start in least.items()}
            least = {key: start for key, (start, _) in times.items()}
            before = dict(least)
            for (job, stage), (start, end) in times.items():
                machine, leave = owner[job, stage], end
                if later := next(((job, at) for at in self.stages[stage + 1 :] if (job, at) in times), None):
                    least[later] = max(least[later], end + self.lag(stage))
                    departs = times[later][0] - self.lag(stage)
                    leave = max(end, departs) if "blocking" in self.settings else end
                    if (excess := departs - end - self.settings.get("max_wait", math.inf)) > 0:
                        least[job, stage] = max(least[job, stage], start + (1 if self.hours else excess))
                for follower in lists[machine][lists[machine].index(job) + 1 :][:1]:
                    free = self.after(machine, leave, self.setup(machine, job, follower))
                    least[follower, stage] = max(least[follower, stage], free)
                    gap = range(free, times[follower, stage][0])
                    if stage in self.no_idle and any(self.works(machine, tick) for tick in gap):
                        least[job, stage] = max(least[job, stage], start + (1 if self.hours else len(gap)))
            if least == before:
                return times
        return None

    @property
    def no_idle(self):
        return [stage for stage, flag in enumerate(self.settings.get("no_idle", [])) if flag]

    def dispatch(self, order):
        """Each machine's list under first come, first served, without blocking or waiting limits."""
        lists, ready = [[] for _ in self.machines], dict(enumerate(self.release))
        for stage in self.stages:
            free = dict.fromkeys(range(len(self.machines)), 0)
            for job in sorted(order, key=ready.get) if stage else order:
                ends = {}
                for k in self.usable(job, stage):
                    changed = self.after(k, free[k], self.setup(k, (lists[k] or [None])[-1], job))
                    ends[k] = self.fit(k, job, max(changed, ready[job]))[1]
                if ends:
                    lists[machine := min(ends, key=ends.get)].append(job)
                    free[machine] = ends[machine]
            ready |= {job: end + self.lag(at) for (job, at), (_, end) in self.retime(lists).items()}
        return lists

    def values(self, lists):
        if (times := self.retime(lists)) is None:
            return None
        done = [
            max([self.release[job], *(y for (x, _), (_, y) in times.items() if x == job)])
            for job in self.jobs
        ]
        late = [(end - due, weight) for end, due, weight in zip(done, self.due, self.weights, strict=True)]
        return {
            "makespan": max(done),
            "flowtime": sum(self.weights[job] * (done[job] - self.release[job]) for job in self.jobs),
            "tardiness": sum(weight * max(by, 0) for by, weight in late),
            "late_jobs": sum(weight for by, weight in late if by > 0),
            "max_lateness": max(late)[0],
            "changeover": sum(
                self.setup(k, *x) for k, jobs in enumerate(lists) for x in itertools.pairwise(jobs)
            ),
        }

    def optima(self):
        """By trying every list on every machine."""
        if self.overtaking:
            every = (
                list(itertools.chain(*each)) for each in itertools.product(*map(self._lists, self.stages))
            )
        else:
            every = ([list(order)] * len(self.machines) for order in itertools.permutations(self.jobs))
        found = [values for lists in every if (values := self.values(lists))]
        return {name: min(values[name] for values in found) for name in OBJECTIVES}

    def least_makespan(self):
        """For more jobs than `optima` takes, where the only rules are those that let jobs overtake.

        It builds every schedule in which no operation could start sooner (Giffler and Thompson, 1960).
        """
        assert self.settings.keys() <= {"parallel", "alternatives", "skip"} and not self.setups
        routes = [
            [usable for stage in self.stages if (usable := self.usable(job, stage))] for job in self.jobs
        ]
        quickest = [[min(self.time(job, k) for k in step) for step in routes[job]] for job in self.jobs]

        def bound(done, ready, free):
            ends = [ready[job] + sum(quickest[job][done[job] :]) for job in self.jobs]
            for stage in self.stages:
                own = [k for k, (at, _) in enumerate(self.machines) if at == stage]
                left = [
                    (j, x)
                    for j in self.jobs
                    for x in range(done[j], len(routes[j]))
                    if routes[j][x][0] in own
                ]
                if left:
                    head = min(ready[job] + sum(quickest[job][done[job] : step]) for job, step in left)
                    tail = min(sum(quickest[job][step + 1 :]) for job, step in left)
                    work = sum(quickest[job][step] for job, step in left)
                    ends.append(max(head, min(free[k] for k in own)) + work / len(own) + tail)
            return max(ends)

        @functools.cache
        def ends_by(limit, done, ready, free):
            if bound(done, ready, free) > limit:
                return False
            choices = [
                (max(ready[job], free[k]), max(ready[job], free[k]) + self.time(job, k), job, k)
                for job in self.jobs
                for step in routes[job][done[job] :][:1]
                for k in step
            ]
            soonest = min((end for _, end, _, _ in choices), default=None)
            return soonest is None or any(
                ends_by(limit, _with(done, job, done[job] + 1), _with(ready, job, end), _with(free, k, end))
                for start, end, job, k in choices
                if start < soonest or end == soonest
            )

        empty = (0,) * len(self.jobs), tuple(self.release), (0,) * len(self.machines)
        return next(limit for limit in itertools.count() if ends_by(limit, *empty))

    def enlarged(self, size, seed):
        """The same shop, without shifts, with every time about `size` times as long and no common divisor."""
        draw = random.Random(seed)

        def grown(value):
            if isinstance(value, list):
                return [grown(each) for each in value]
            return value and value * size + draw.randrange(size // 3)

        assert not self.hours
        settings = {
            key: grown(x) if key in ("transport", "max_wait") else x
            for key, x in sorted(self.settings.items())
        }
        fields = {name: grown(getattr(self, name)) for name in ("times", "due", "release", "setups")}
        return replace(self, **fields, settings=settings, size=size)

    def _lists(self, stage):
        own = [k for k, (at, _) in enumerate(self.machines) if at == stage]
        jobs, found = [job for job in self.jobs if self.usable(job, stage)], set()
        for order in itertools.permutations(jobs):
            for chosen in itertools.product(*(self.usable(job, stage) for job in order)):
                found.add(tuple(tuple(x for x, y in zip(order, chosen, strict=True) if y == k) for k in own))
        return [list(map(list, each)) for each in sorted(found)]


def _with(items, at, value):
    return (*items[:at], value, *items[at + 1 :])


def random_shop(seed, rules=None, *, jobs=3, stages=2, least=0):
    """With the `rules`, or with some that the seed picks."""
    draw = random.Random(seed)
    rules = set(rules or [draw.choice(PLANT_RULES), *(rule for rule in RULES if draw.random() < 0.3)])
    rules |= {"shifts"} if "unbroken" in rules else set()
    rules -= {"no_idle"} if rules & {"blocking", "wait", "unbroken"} else set()
    rules |= set() if rules & set(PLANT_RULES) else {"transport"}
    split = draw.randrange(stages) if "alternatives" in rules else None
    columns = [stage for stage in range(stages) for _ in range(1 + (stage == split))]
    counts = [
        draw.choice([1, 2, 2 + (jobs > 4)]) if "parallel" in rules and at != split else 1
        for at in range(stages)
    ]
    times = [
        [draw.randint(least, 6) * (draw.random() > 0.2 or "skip" not in rules) for _ in columns]
        for _ in range(jobs)
    ]
    for row in times if split is not None else ():
        if draw.random() < 0.4:
            row[split + draw.randrange(2)] = None
    shop = Shop(
        times=times,
        machines=[(stage, column) for column, stage in enumerate(columns) for _ in range(counts[stage])],
        due=[draw.randint(-2, 6 * jobs) for _ in times],
        weights=[draw.randint(1, 3) for _ in times],
        release=[draw.randint(0, 9) * ("release" in rules) for _ in times],
    )
    if "setups" in rules:
        shop.setups = [[[draw.randint(0, 3) for _ in times] for _ in times] for _ in columns]
    if "shifts" in rules:
        common = draw.choice(list(HOURS))
        mixed = [common, common, None, *([] if "wait" in rules else HOURS)]
        shop.hours = [common, *(draw.choice(mixed) for _ in columns[1:])]
    settings = {
        "parallel": ("parallel", counts),
        "alternatives": ("alternatives", {"Both": [f"M{(split or 0) + 1}", f"M{(split or 0) + 2}"]}),
        "skip": ("skip", True),
        "transport": ("transport", [draw.randint(0, 3) for _ in range(stages - 1)]),
        "shifts": ("shifts", {f"M{at}": hours for at, hours in enumerate(shop.hours or [], 1) if hours}),
        "unbroken": ("interruptible", False),
        "no_idle": ("no_idle", [*(draw.random() < 0.6 for _ in range(stages - 1)), True]),
        "blocking": ("blocking", True),
        "wait": (
            "max_wait",
            draw.choice([0, 2, 9] if "shifts" in rules and "unbroken" in rules else [0, 0, 2]),
        ),
    }
    shop.settings = dict(settings[rule] for rule in rules & settings.keys())
    return shop


def lists_of(schedule):
    return [schedule.order[positions].tolist() for _, (positions, _) in schedule.turns]


def times_of(schedule):
    return {
        (int(schedule.order[position]), int(stage)): (
            schedule.start[position, stage],
            schedule.end[position, stage],
        )
        for position, stage in np.argwhere(schedule.machine >= 0)
    }
