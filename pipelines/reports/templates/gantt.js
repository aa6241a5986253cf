// Redraws the chart for a stretch of time. The whole plan is the picture that gantt.py drew.
const byId = (id) => document.getElementById(id);
const [chart, frame] = [byId("gantt"), data.frame];
const bottom = frame.top + frame.row * data.machines.length;
const wholePlan = ["axis", "bars"].map((id) => [byId(id), [...byId(id).childNodes]]);
// For another point of the front, `data.places` has each job's position in that picture, which gives its colour.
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
      if (run?.group === group && left - run.right <= data.finestGap) {
        run.right = right;
        run.filled += right - left;
      } else runs[kind].push({ group, left, right, filled: right - left });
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
      for (const { group, left, right, filled } of runs) {
        bars.append(shape("path", {
          d: `M${left} ${yOf(machine, kind)}H${right}`,
          stroke: paint || data.colours[(data.band === 1 && data.places ? data.places[group] : group) % data.colours.length],
          "stroke-width": thickness * frame.row,
          "stroke-opacity": filled / (right - left),
        }));
        const [from, to] = longestPiece(left, right, pauses);
        const name = kind === "work" && band === 1 && shorten(data.jobs[group], to - from);
        if (name) labels.append(shape("text", { x: (from + to) / 2, y: yOf(machine) + 4 }, name));
      }
    }
    const d = pauses.map(([left, right]) => `M${left} ${frame.top + (machine + 0.5) * frame.row}H${right}`).join("");
    if (d) bars.append(shape("path", { d, ...data.offLook, "stroke-width": frame.row }));
  });
  byId("bars").replaceChildren(bars, labels);
}

function longestPiece(left, right, pauses) {
  const edges = [left, ...pauses.filter(([from, to]) => left <= from && to <= right).flat(), right];
  const pieces = Array.from({ length: edges.length / 2 }, (_, at) => edges.slice(2 * at, 2 * at + 2));
  return pieces.reduce((one, other) => (other[1] - other[0] > one[1] - one[0] ? other : one));
}

// The rule of markup.py.
function shorten(name, width) {
  const room = Math.floor((width - 1) / 7.5);
  if (name.length <= room) return name;
  const kept = (room - 1) >> 1;
  if (kept >= 3) return `${name.slice(0, kept)}…${name.slice(-kept)}`;
  const number = room > 1 && name.slice(-40).match(/[0-9]+$/)?.[0];
  return number && number.length < room ? `…${number}` : "";
}
