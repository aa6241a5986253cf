// Hover, zoom and finding a job. It uses no storage and no dialogs, which MLflow's sandboxed frame forbids.
const tooltip = byId("tooltip");
const outline = chart.appendChild(shape("path", { id: "outline", fill: "none", stroke: "#1d2733", "stroke-width": 1.5 }));
const selection = chart.appendChild(shape("path", { fill: "#1f5f9e", opacity: 0.2 }));
let chosen = -1; // the job that was found or clicked stays outlined
let dragFrom = null;

const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());

function outlineJob(position) {
  const height = data.marks.work.thickness * frame.row;
  const boxes = position < 0 ? [] : routeOf(position).map(([machine, from, to]) => {
    if (to < view.from || from > view.to) return "";
    return `M${xOf(from)} ${yOf(machine) - height / 2}H${xOf(to)}v${height}H${xOf(from)}z`;
  });
  outline.setAttribute("d", boxes.join(""));
}

function move(from, to) {
  show(from, to);
  outlineJob(chosen);
  tooltip.hidden = true;
}

function zoom(factor, around = (view.from + view.to) / 2) {
  move(around - (around - view.from) * factor, around + (view.to - around) * factor);
}

function pan(share) {
  const shift = (view.to - view.from) * share;
  move(view.from + shift, view.to + shift);
}

function goToJob(position) {
  chosen = position;
  const route = routeOf(position);
  const [from, to] = route.length ? [route[0][1], route.at(-1)[2]] : [0, frame.end];
  move(from - (to - from) / 4, to + (to - from) / 4);
}

function operationAt({ x, y }) {
  const machine = Math.floor((y - frame.top) / frame.row);
  if (!(machine in starts) || x < frame.left || x > frame.left + frame.width) return null;
  const time = timeOf(x);
  const turn = turnAt(machine, time);
  if (turn === starts[machine].length) return null;
  const { work, setup } = spans(machine, turn);
  return time < setup[1] || x >= xOf(work[0]) - 1 ? [machine, positionOf(machine, turn), turn] : null;
}

function describe(machine, position, turn) {
  const [start, end] = spans(machine, turn).work;
  const length = (kind) => lengthOf(kind, machine, turn);
  const [setup, blocked, paused] = [length("setup") - length("setupPaused"), length("blocked"), length("paused")];
  const late = data.lateness?.[position];
  return [
    `${data.jobs[position]} on ${data.machines[machine]}`,
    `${moment(start)} to ${moment(end)}`,
    `Takes ${amount(end - start - paused)}`,
    paused && `Pauses for ${amount(paused)} of time off`,
    setup && `Changeover before it: ${amount(setup)}`,
    blocked && `Then blocks the machine for ${amount(blocked)}`,
    ...data.about.map(([heading, cells]) => cells[placeOf(position)] && `${heading}: ${cells[placeOf(position)]}`),
    isDated(position) && (late > 0 ? `Late by ${span(late)}` : `On time, with ${span(Math.abs(late))} to spare`),
    `Job ${position + 1} of ${data.jobs.length}`,
  ].filter(Boolean).join("\n");
}

function hover(event) {
  const operation = operationAt(pointOf(event));
  outlineJob(operation ? operation[1] : chosen);
  tooltip.hidden = !operation;
  if (!operation) return;
  tooltip.textContent = describe(...operation);
  tooltip.style.left = "0"; // measure it with the whole window to spread in
  const beside = (at, size, room) => `${Math.max(at + size + 24 > room ? at - size - 12 : at + 12, 0)}px`;
  tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
  tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth);
}

function endDrag() {
  dragFrom = null;
  selection.removeAttribute("d");
}

chart.onpointerdown = (event) => {
  if (event.button !== 0) return;
  dragFrom = pointOf(event).x;
  chart.setPointerCapture(event.pointerId);
  hover(event);
};
chart.onpointermove = (event) => {
  if (dragFrom === null) return hover(event);
  const [from, to] = [dragFrom, pointOf(event).x].map((x) => xOf(timeOf(x)));
  selection.setAttribute("d", `M${from} ${frame.top}H${to}V${bottom}H${from}z`);
  tooltip.hidden = true;
};
chart.onpointerup = (event) => {
  if (dragFrom === null) return;
  const point = pointOf(event);
  if (Math.abs(point.x - dragFrom) > 5) move(timeOf(Math.min(dragFrom, point.x)), timeOf(Math.max(dragFrom, point.x)));
  else chosen = operationAt(point)?.[1] ?? -1;
  endDrag();
};
chart.onpointercancel = endDrag;
chart.onpointerleave = (event) => {
  if (event.pointerType === "touch") return; // a lifted finger leaves at once, before anyone could read
  tooltip.hidden = true;
  outlineJob(chosen);
};
chart.addEventListener("wheel", (event) => {
  if (event.ctrlKey || event.metaKey) zoom(Math.exp(clamp(event.deltaY, -40, 40) / 100), timeOf(pointOf(event).x));
  else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / frame.width);
  else return; // the page scrolls as usual
  event.preventDefault();
}, { passive: false });

byId("zoom-in").onclick = () => zoom(1 / 2);
byId("zoom-out").onclick = () => zoom(2);
byId("earlier").onclick = () => pan(-1 / 2);
byId("later").onclick = () => pan(1 / 2);
byId("reset").onclick = () => move(0, frame.end);
byId("find").oninput = ({ target }) => {
  const wanted = target.value.trim().toLowerCase();
  const names = data.jobs.map((name) => name.toLowerCase());
  const exact = names.indexOf(wanted);
  chosen = !wanted ? -1 : exact >= 0 ? exact : names.findIndex((name) => name.includes(wanted));
  target.setAttribute("aria-invalid", wanted !== "" && chosen < 0);
  if (chosen >= 0) goToJob(chosen);
  else move(0, frame.end);
};
byId("order").onclick = ({ target }) => {
  const row = target.closest("tbody tr");
  if (!row || !getSelection().isCollapsed) return;
  goToJob(Number(row.cells[0].textContent) - 1);
  byId("chart").scrollIntoView();
};

byId("order").classList.add("linked");
byId("controls").hidden = byId("hint").hidden = false;
show(0, frame.end);
