// Shows the plan of the point that was clicked. The page as it was written is the first point's.
const first = { jobs: data.jobs, work: data.lengths.work, rows: [...document.querySelectorAll("#order tbody tr")] };
const bodies = [...document.querySelectorAll("#order tbody")].map((body) => [body, body.rows.length]);
const headings = [...document.querySelector("#order thead tr").cells].map((cell) => cell.textContent.trim());
const circles = [...document.querySelectorAll("#front .point")];
let shown = 0;

function showPoint(number) {
  const { order, lengths, positions, lateness, end, caption } = data.front[(shown = number)];
  data.places = number ? order : null;
  data.jobs = order.map((place) => first.jobs[place]);
  data.lengths = { ...lengths, work: lengths.work ?? first.work.map((times) => order.map((place) => times[place])) };
  data.positions = positions;
  [data.lateness, frame.end, starts, chosen] = [lateness, Math.max(end, 1), workOutStarts(), -1];
  move(0, frame.end);
  const rows = number ? order.map(rowAt) : [...first.rows];
  for (const [body, count] of bodies) body.replaceChildren(...rows.splice(0, count));
  for (const circle of circles) {
    if (circle.classList.toggle("chosen", Number(circle.dataset.point) === number)) circle.parentNode.append(circle);
  }
  byId("point-caption").textContent = caption;
  byId("machines").hidden = byId("lists").hidden = number > 0;
  byId("previous-point").disabled = number === 0;
  byId("next-point").disabled = number === data.front.length - 1;
}

function rowAt(place, position) {
  const row = first.rows[place].cloneNode(true);
  const late = data.lateness?.[position];
  const plain = (ticks) => figure(ticks).replaceAll(",", "");
  const time = data.clock ? moment : plain;
  const [route, cells] = [routeOf(position), { "No.": position + 1, Lateness: isDated(position) ? (data.unit ? span : plain)(late) : "" }];
  if (route.length) [cells.Start, cells.End] = [time(route[0][1]), time(route.at(-1)[2])];
  headings.forEach((heading, at) => heading in cells && (row.cells[at].textContent = cells[heading]));
  row.classList.toggle("late", late > 0);
  return row;
}

// A click near a point counts, since points can be small.
byId("front-chart").onclick = ({ clientX, clientY, target }) => {
  const distance = (circle) => {
    const { x, y, width, height } = circle.getBoundingClientRect();
    return circle === target ? 0 : Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
  };
  const nearest = circles.reduce((one, other) => (distance(other) < distance(one) ? other : one));
  if (distance(nearest) < 25) showPoint(Number(nearest.dataset.point));
};
byId("previous-point").onclick = () => showPoint(shown - 1);
byId("next-point").onclick = () => showPoint(shown + 1);
byId("front-controls").hidden = false;
showPoint(0);
