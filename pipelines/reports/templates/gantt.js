// Redraws the chart for a stretch of time. The whole plan is the picture that gantt.py drew.
const byId = (id) => document.getElementById(id);
const [chart, frame] = [byId("gantt"), data.frame];
const bottom = frame.top + frame.row * data.machines.length;
const wholePlan = ["axis", "bars"].map((id) => [byId(id), [...byId(id).childNodes]]);
const view = { from: 0, to: frame.end };

function shape(name, attributes, text = "") {
  const node = document.createElementNS(chart.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.textContent = text;
  return node;
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const xOf = (time) => frame.left + frame.width * clamp((time - view.from) / (view.to - view.from), 0, 1);
const timeOf = (x) => view.from + (view.to - view.from) * clamp((x - frame.left) / frame.width, 0, 1);
const yOf = (machine, kind = "work") => frame.top + (machine + data.marks[kind].offset) * frame.row;

function show(from, to) {
  const length = clamp(to - from, Math.min(4, frame.end), frame.end);
  view.from = clamp((from + to - length) / 2, 0, frame.end - length);
  view.to = view.from + length;
  let band = data.band;
  if (length === frame.end && !data.places) {
    for (const [group, nodes] of wholePlan) group.replaceChildren(...nodes);
  } else {
    const most = Math.max(...starts.map((_, at) => turnAt(at, view.to) - turnAt(at, view.from)));
    if (most <= data.mostJobsApart) band = 1;
    drawAxis();
    drawBars(band);
  }
  byId("band-note")?.setAttribute("visibility", band === 1 ? "hidden" : "visible");
  byId("zoom-out").disabled = byId("reset").disabled = length === frame.end;
  byId("earlier").disabled = view.from <= 0;
  byId("later").disabled = view.to >= frame.end;
}

function drawAxis() {
  let lastDay = "";
  byId("axis").replaceChildren();
  for (const [time, text, day] of timeMarks(view.from, view.to)) {
    const x = xOf(time);
    byId("axis").append(
      shape("path", { d: `M${x} ${frame.top}V${bottom + 4}`, stroke: "#dde2e8" }),
      shape("text", { x, y: bottom + 17 }, text),
      shape("text", { x, y: bottom + 31 }, day === lastDay ? "" : day),
    );
    lastDay = day;
  }
}

// One machine's visible bars of each kind. As in gantt.py, those of a band merge where they are too close.
function runsOn(machine, band) {
  const runs = Object.fromEntries(Object.keys(data.marks).map((kind) => [kind, []]));
  const last = Math.min(turnAt(machine, view.to), starts[machine].length - 1);
  for (let turn = turnAt(machine, view.from); turn <= last; turn++) {
    const [times, position] = [spans(machine, turn), positionOf(machine, turn)];
    for (const kind in times) {
      const [left, right] = [xOf(times[kind][0]), xOf(times[kind][1])];
      if (right <= left) continue;
      const [run, group] = [runs[kind].at(-1), Math.floor(position / band)];
      const colour = colourOf(position, band);
      if (run?.group === group && run.colour === colour && left - run.right <= data.finestGap) {
        run.right = right;
        run.filled += right - left;
      } else runs[kind].push({ group, colour, left, right, filled: right - left });
    }
  }
  return runs;
}

function drawBars(band) {
  const [bars, labels] = [shape("g", {}), shape("g", { "font-size": 11 })];
  data.machines.forEach((_, machine) => {
    const pauses = timeOff(machine).map((span) => span.map(xOf)).filter(([left, right]) => left < right);
    for (const [kind, runs] of Object.entries(runsOn(machine, band))) {
      const { paint, thickness } = data.marks[kind];
      for (const { group, colour, left, right, filled } of runs) {
        bars.append(shape("path", {
          d: `M${left} ${yOf(machine, kind)}H${right - (!paint && data.families && right - left > 3 ? 1 : 0)}`,
          stroke: paint || colour,
          "stroke-width": thickness * frame.row,
          "stroke-opacity": filled / (right - left),
        }));
        if (kind === "work" && band === 1) labels.append(...labelOf(data.jobs[group], machine, ...longestPiece(left, right, pauses)));
      }
    }
    const d = pauses.map(([left, right]) => `M${left} ${frame.top + (machine + 0.5) * frame.row}H${right}`).join("");
    if (d) bars.append(shape("path", { d, ...data.offLook, "stroke-width": frame.row }));
  });
  byId("bars").replaceChildren(bars, labels);
}

function colourOf(position, band) {
  const kind = data.families?.[placeOf(position)] ?? (data.band === 1 ? placeOf(position) : Math.floor(position / band));
  return data.colours[kind % data.colours.length];
}

// The rule of gantt.py: level or upright, and smaller if need be.
function labelOf(name, machine, from, to) {
  const [x, y, width, height] = [(from + to) / 2, yOf(machine), to - from, frame.row * data.marks.work.thickness];
  const ways = [11, 9].filter((size) => width >= data.narrowestLabel && Math.min(width, height) >= size - 1.5)
    .flatMap((size) => [width, height].map((room, upright) => [shorten(name, room, size), upright, size]));
  const shown = ([text]) => text.replace("…", "").length;
  const [text, upright, size] = ways.reduce((one, other) => (shown(other) > shown(one) ? other : one), [""]);
  return text ? [shape("text", { x, y: y + size / 3, "font-size": size, transform: `rotate(${-90 * upright} ${x} ${y})` }, text)] : [];
}

function longestPiece(left, right, pauses) {
  const edges = [left, ...pauses.filter(([from, to]) => left <= from && to <= right).flat(), right];
  const pieces = Array.from({ length: edges.length / 2 }, (_, at) => edges.slice(2 * at, 2 * at + 2));
  return pieces.reduce((one, other) => (other[1] - other[0] > one[1] - one[0] ? other : one));
}

// The rule of markup.py.
function shorten(name, width, size) {
  const letters = [...name.slice(0, 400)].map((x) => (x > "\u2e7f" ? 12 : x !== x.toLowerCase() ? 8.6 : 7.2));
  const letter = (letters.reduce((sum, each) => sum + each, 0) / letters.length) * (size / 12);
  const room = Math.floor((width - 1) / letter);
  if (name.length <= room) return name;
  const kept = (room - 1) >> 1;
  if (kept >= 3) return `${name.slice(0, kept)}…${name.slice(-kept)}`;
  const number = name.slice(-40).match(/[0-9]+$/)?.[0];
  if (number) return number.length < room ? `…${number}` : "";
  return room > 3 ? `${name.slice(0, room - 1)}…` : "";
}
