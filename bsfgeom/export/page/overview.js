// The list of connections.

const job = stored("job");
const forces = stored("forces-data");
const rows = job.rows.map(([id, type, unit, quantity, utilisation, ok, status, number], order) =>
  ({id, type, unit, quantity, utilisation, ok, status, number, order}));
const COLUMNS = {id: "Id", type: "Type", unit: "Unit", quantity: "Qty", utilisation: "Used", ok: "Result"};
const PAGE = 300;
const collator = new Intl.Collator("en", {numeric: true});
let sorting = {key: "ok", sign: 1}, limit = PAGE, current = null;

const links = names => Object.entries(names).filter(([href]) => job.files.includes(href)).map(([href, words]) => make("a", {href}, words));

let building = null;
if (byId("building-data")) {
  const {members, joints, passedOver} = stored("building-data");
  rows.forEach((row, i) => row.dot = joints[i] && {...joints[i], row, name: row.id, state: row.ok ? "ok" : "fails",
    why: row.ok ? `${["Passes", row.status.limit].join(" ").trim()}: ${row.type}, ${row.unit}. It is shown below.` : "Fails. The reason is below."});
  building = new BuildingView(byId("building"), members, [...rows.map(row => row.dot).filter(Boolean), ...passedOver],
    dot => dot.row && choose(dot.row));
}

function choose(row) {
  building?.mark(row.dot);
  current?.element?.removeAttribute("aria-current");
  current = row;
  row.element?.setAttribute("aria-current", "true");
  showResult(row.id, stored(`verdict-${row.number}`), stored(`geometry-${row.type || row.number}`));
  showForces(row.id, forces);
  byId("links").replaceChildren(...links({
    [`drawings/${row.type}.pdf`]: `Drawings ${row.type}`, [`drawings/${row.type}.dxf`]: "DXF",
    [`solids/${row.type}.step`]: "STEP", "report.pdf": "Calculation",
  }));
}

function rowElement(row) {
  return row.element ??= make("tr", {click: () => choose(row)}, cell(make("button", {type: "button"}, row.id)), cell(row.type),
    cell(row.unit), cell(String(row.quantity), true), cell(used(row.utilisation), true), statusCell(row.ok, row.status));
}

function list() {
  const {key, sign} = sorting, words = byId("search").value.toLowerCase().split(/\s+/);
  const compare = (a, b) => typeof a === "string" ? collator.compare(a, b) : (a ?? 99) - (b ?? 99);
  const found = rows
    .filter(row => words.every(word => `${row.id} ${row.type} ${row.unit} ${row.ok ? "ok" : "fails"}`.toLowerCase().includes(word)))
    .sort((a, b) => sign * compare(a[key], b[key]) || a.order - b.order);
  byId("list").tBodies[0].replaceChildren(...found.slice(0, limit).map(rowElement));
  byId("more").hidden = found.length > 0 && found.length <= limit;
  byId("more").disabled = !found.length;
  byId("more").textContent = found.length ? `Show more (${found.length - limit} left)` : "Nothing matches";
  Object.keys(COLUMNS).forEach((name, i) =>
    byId("list").tHead.rows[0].cells[i].setAttribute("aria-sort", name !== key ? "none" : sign > 0 ? "ascending" : "descending"));
  return found;
}

document.body.classList.toggle("bare", job.bare);
byId("project").textContent = job.name;
byId("about").textContent = job.about;
byId("files").append(...links({
  "report.pdf": "Calculation", "schedule.pdf": "Bar schedule", "schedule.xlsx": "Workbook", "bars.abs": "BVBS", "model.ifc": "IFC",
}));
const failing = rows.filter(row => !row.ok).length;
byId("totals").textContent = `${counted(rows.length, "connection")} in ${counted(job.types, "type")}. `
  + (failing ? `Failing, and left out of the model and the schedules: ${failing}.` : "None fails.")
  + (job.upTo ? ` ${failing ? "The others" : "They"} pass${job.upTo}.` : "")
  + (job.hasTerms ? " Each pass holds on its conditions." : "");
byId("job-departures").hidden = !job.departures.length;
byId("job-departures").firstChild.textContent = `${counted(job.departures.length, "departure")} from the standard, for the checker to sign`;
byId("job-departures").lastChild.append(...job.departures.map(({name, text, where}) =>
  make("li", {}, make("strong", {}, `${sentence(name)}. `), `${text} `, make("span", {class: "soft"}, `(${where})`))));
byId("input-warnings").hidden = !job.warnings.length;
byId("input-warnings").firstChild.textContent = `Left out of the input, or guessed: ${job.warnings.length}`;
byId("input-warnings").lastChild.append(...job.warnings.map(words => make("li", {}, words)));
byId("list").tHead.rows[0].append(...Object.entries(COLUMNS).map(([key, words]) => {
  const click = () => {
    sorting = {key, sign: sorting.key === key ? -sorting.sign : key === "utilisation" ? -1 : 1};
    list();
  };
  return make("th", {}, make("button", {type: "button", click}, words));
}));
byId("list").tBodies[0].addEventListener("keydown", event => {
  const row = event.target.closest("tr"), next = {ArrowDown: row.nextSibling, ArrowUp: row.previousSibling}[event.key];
  if (next) {
    event.preventDefault();
    next.querySelector("button").focus();
    next.click();
  }
});
byId("search").addEventListener("input", list);
byId("more").addEventListener("click", () => { limit += 3 * PAGE; list(); });
choose(list()[0]);
