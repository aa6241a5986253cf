// The schedule's times, in ticks, and how they read. report.py describes the data.
"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const TICKS = data.ticksInUnit;
const DAY = 86400;

// A machine has a turn for each of its operations. On a plain line, a job's turn is its position.
const lengthOf = (kind, machine, turn) => data.lengths[kind]?.[machine][turn] ?? 0;
const positionOf = (machine, turn) => data.positions?.[machine][turn] ?? turn;
const timeOff = (machine) => data.off[data.calendars[machine]];

const workOutStarts = () => data.lengths.work.map((works, machine) => {
  let free = 0;
  return Float64Array.from(works, (work, turn) => {
    const start = free + lengthOf("idle", machine, turn);
    free = start + work + lengthOf("blocked", machine, turn);
    return start;
  });
});
let starts = workOutStarts();

// From and to of each thing that the chart draws for an operation.
function spans(machine, turn) {
  const start = starts[machine][turn];
  const end = start + lengthOf("work", machine, turn);
  const ready = start - lengthOf("idle", machine, turn);
  return {
    work: [start, end],
    setup: [ready, ready + lengthOf("setup", machine, turn)],
    blocked: [end, end + lengthOf("blocked", machine, turn)],
    late: [start, data.lateness?.[positionOf(machine, turn)] > 0 ? end : start],
  };
}

// The machine, start and end of each of a job's operations.
const routeOf = (position) => data.machines.flatMap((_, machine) => {
  const turn = data.positions?.[machine].indexOf(position) ?? position;
  return turn < 0 ? [] : [[machine, ...spans(machine, turn).work]];
});

// The first turn that has not left the machine by this time, or the number of turns.
function turnAt(machine, time) {
  let [low, high] = [0, starts[machine].length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans(machine, middle).blocked[1] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

const numbers = new Intl.NumberFormat("en-US", { maximumFractionDigits: data.decimals });
const figure = (ticks) => numbers.format(ticks / TICKS);
const amount = (ticks) => `${figure(ticks)} ${(ticks === TICKS ? data.unit?.slice(0, -1) : data.unit) ?? ""}`.trim();
// The rule of wording.py.
function span(ticks) {
  const [seconds, sign] = [(Math.abs(ticks) / TICKS) * data.unitSeconds, ticks < 0 ? "-" : ""];
  if (!data.unit || !seconds) return figure(ticks);
  if (seconds < 1) return `${sign}${Number(seconds.toPrecision(3))} s`;
  const steps = [["d", DAY], ["h", 3600], ["min", 60], ["s", 1]];
  const step = steps[steps.findIndex(([, size]) => seconds >= size) + 1]?.[1] ?? 1;
  let rest = Math.round(seconds / step) * step;
  return sign + steps.flatMap(([name, size]) => {
    const count = Math.floor(rest / size);
    rest %= size;
    return count ? [`${count.toLocaleString("en-US")} ${name}`] : [];
  }).join(" ");
}

// For another point of the front, `data.places` has each job's position in the page as it was written.
const placeOf = (position) => data.places?.[position] ?? position;
const isDated = (position) => data.lateness && !data.undated.includes(placeOf(position));
const toSeconds = (ticks) => data.clock.origin + (ticks / TICKS) * data.clock.unit;

function clockParts(ticks) {
  const second = Math.round(toSeconds(ticks));
  const [date, time] = new Date(second * 1000).toISOString().split("T");
  const days = Math.floor(second / DAY);
  return [time.slice(0, second % 60 ? 8 : 5), data.clock.dated ? date : days ? `+${days}d` : ""];
}

function moment(ticks) {
  if (!data.clock) return figure(ticks);
  const [time, day] = clockParts(ticks);
  return data.clock.dated ? `${day} ${time}` : `${time} ${day}`.trim();
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((factor) => factor * power >= least) * power;
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, count) => (first + count) * step);
}

// The rule of axis.py: each mark's time, its label, and its day.
function timeMarks(from, to) {
  if (!data.clock) {
    const step = roundStep(Math.max((to - from) / data.mostMarks, 1) / TICKS) * TICKS;
    return multiples(step, from, to).map((time) => [time, figure(time), ""]);
  }
  const least = (toSeconds(to) - toSeconds(from)) / data.mostMarks;
  const step = data.clockSteps.find((step) => step >= least) ?? roundStep(least / DAY) * DAY;
  return multiples(step, toSeconds(from), toSeconds(to))
    .map((second) => ((second - data.clock.origin) / data.clock.unit) * TICKS)
    .map((time) => {
      const [clock, day] = clockParts(time);
      return step >= DAY ? [time, day || clock, ""] : [time, clock, day];
    });
}
