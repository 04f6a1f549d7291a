// The form. It keeps what was typed, and the server says what that means.

const formData = stored("form-data"), FIRST_GROUPS = ["Load", "Geometry", "Materials", "Connection"];
const emptyJob = () => ({project: {}, connections: [{...Object.values(formData.kinds)[0].example}], warnings: [], model: "", building: null, reading: null});
const KEPT = "bsfgeom job", {shown = 0, ...kept} = recalled(), state = {...emptyJob(), ...kept};
let index = shown, building = null, changes = 0, working = false, surveying = false, timer = 0;
const marked = row => row.beam_mark || row.column_mark || row.beam_guid || row.support_guid;
const mates = rows => rows.some(marked) ? state.connections.filter(row => marked(row) && !rows.includes(row)) : [];
// A marked row's result may rest on any other marked row, so an edit to one of those outdates them all.
let marksText = "", marksVersion = 0;
const statuses = new Map(), signature = row => JSON.stringify([state.project, row, marked(row) ? marksVersion : 0]);

const connection = () => state.connections[index];
const alone = () => JSON.stringify({project: state.project, connections: [connection()], mates: mates([connection()])});

const unloaded = () => state.connections.filter(row => !row.load && row.kind !== "wall-joint");

function recalled() {
  try {
    const job = JSON.parse(localStorage.getItem(KEPT));
    return job.connections[job.shown] && job.connections.every(row => formData.kinds[row.kind]) ? job : {};
  } catch {
    return {};
  }
}

function remember() {
  try {
    localStorage.setItem(KEPT, JSON.stringify({...state, shown: index}));
  } catch {
    tell(["The browser will not keep this job, so a reload would lose it. Use Save input."]);
  }
}

function tell(lines, calm = false) {
  byId("message").textContent = lines.join("\n");
  byId("message").classList.toggle("calm", calm);
  if (lines.length) byId("message").scrollIntoView({block: "nearest"});
}

// Gives the response, or null after telling the user what went wrong. `anyway` gives one that holds problems too.
async function post(route, body, anyway = false) {
  try {
    const type = typeof body === "string" ? "application/json" : "application/octet-stream";
    const response = await fetch(`/api/${route}`, {method: "POST", headers: {"Content-Type": type}, body});
    if (response.ok || anyway) return response;
    tell((await response.json()).problems);
  } catch {
    tell(["The configurator does not answer. See the terminal where 'bsfgeom serve' runs."]);
  }
  return null;
}

function field(described, values) {
  const {key, label, choices, required} = described, id = `field-${key}`;
  const attributes = {id, name: key, "aria-describedby": `error-${key}`, "aria-required": required};
  const input = choices.length
    ? make("select", attributes, ...["", ...choices].filter(choice => choice || !described.default).map(choice => make("option", {}, choice)))
    : make("input", {...attributes, type: "text", placeholder: described.default, spellcheck: false});
  input.value = values[key] ?? (choices.length ? described.default : "");
  input.addEventListener("input", () => {
    if (input.value.trim()) values[key] = input.value;
    else delete values[key];
    changed(choices.length ? 0 : 120);
  });
  return make("div", {class: "field"}, make("label", {for: id, title: key}, label), input, make("p", {id: `error-${key}`, class: "error"}));
}

function drawForm() {
  const groups = new Map(FIRST_GROUPS.map(name => [name, []]));
  for (const [fields, values] of [[formData.kinds[connection().kind].fields, connection()], [formData.project, state.project]]) {
    for (const described of fields) groups.set(described.group, [...groups.get(described.group) ?? [], field(described, values)]);
  }
  byId("groups").replaceChildren(...[...groups].map(([name, fields]) => make("details", FIRST_GROUPS.includes(name) ? {open: ""} : {},
    make("summary", {}, name), make("div", {class: "fields"}, ...fields))));
  byId("kind").value = connection().kind;
  drawRows();
  changed(0);
}

function drawRows() {
  const found = state.connections.map(row => statuses.get(signature(row)));
  const waiting = found.filter(status => !status).length, open = unloaded().length;
  const failing = found.filter(status => status?.ok === false && status.words !== "No load").length;
  const limited = found.filter(status => status?.limit).length;
  byId("job").hidden = found.length < 2;
  byId("totals").classList.toggle("fails", failing > 0);
  byId("totals").textContent = `${found.length} connections: ` + (failing ? `${failing} failing, which a download leaves out.`
    : waiting || open ? "none fails so far." : limited ? `all pass, ${limited} only up to a span.` : "all pass.") + (open ? ` ${open} have no load.` : "") + (waiting ? ` ${waiting} to go…` : "");
  byId("fill").hidden = !open || !connection().load;
  byId("fill").textContent = `Give this load to the ${open} without one`;
  for (const dot of building?.dots.filter(dot => dot.row !== undefined) ?? []) {
    const status = found[dot.row];
    Object.assign(dot, {name: state.connections[dot.row].id, why: [status?.words, status?.limit].filter(Boolean).join(" "),
      state: !status || status.words === "No load" ? "open" : status.ok ? "ok" : "fails"});
  }
  building?.mark(building.dots[index]);
  byId("list").tBodies[0].replaceChildren(...found.map((status, i) => {
    const result = status ? statusCell(status.ok, status) : cell("…");
    return make("tr", {"aria-current": i === index, click: () => { index = i; drawForm(); }},
      cell(make("button", {type: "button"}, state.connections[i].id ?? "")), cell(state.connections[i].load ?? "", true), cell(status?.unit ?? ""), result);
  }));
}

// A few rows at a time, so that the list fills as they are designed.
async function survey() {
  if (surveying || state.connections.length < 2) return drawRows();
  surveying = true;
  for (const row of unloaded()) statuses.set(signature(row), {ok: false, unit: "", words: "No load"});
  for (let rows; (rows = state.connections.filter(row => !statuses.has(signature(row))).slice(0, 8)).length;) {
    const asked = rows.map(signature);
    const answer = await (await post("status", JSON.stringify({project: state.project, connections: rows, mates: mates(rows)})))?.json();
    if (!answer) break;
    asked.forEach((key, i) => statuses.set(key, answer[i]));
    drawRows();
  }
  surveying = false;
  drawRows();
}

function showErrors(errors, taken) {
  for (const input of byId("groups").querySelectorAll("input, select")) {
    const error = errors[input.name];
    input.setAttribute("aria-invalid", Boolean(error));
    byId(`error-${input.name}`).textContent = error ? error.replace(/^is /, "This is ") : "";
    if (error) input.closest("details").open = true;
    if (input.name in taken) input.placeholder = taken[input.name];
  }
  const wrong = Object.keys(errors).length > 0;
  document.querySelector(".panel").classList.toggle("stale", wrong);
  byId("save").disabled = byId("download").disabled = wrong;
  if (wrong) byId("badge").textContent = "Out of date";
}

function changed(delay) {
  const text = JSON.stringify(state.connections.filter(marked));
  if (text !== marksText) [marksText, marksVersion] = [text, marksVersion + 1];
  changes++;
  remember();
  clearTimeout(timer);
  timer = setTimeout(follow, delay);
  byId("busy").textContent = "Designing…";
}

// One request at a time: what is typed meanwhile is designed next, and an outdated answer is never shown.
async function follow() {
  if (working) return;
  working = true;
  const asked = changes, body = alone(), answer = await (await post("design", body))?.json();
  working = false;
  if (asked !== changes) return follow();
  byId("busy").textContent = "";
  if (!answer) return document.querySelector(".panel").classList.add("stale");
  if (answer.verdict) {
    showResult(connection().id, answer.verdict, answer.geometry);
    showForces(connection().id, answer.forces);
  }
  showErrors(answer.errors ?? {}, answer.taken ?? {});
  survey();
  if (answer.verdict?.ok === false) timer = setTimeout(() => seekCure(asked, body), 600);
}

async function seekCure(asked, body) {
  byId("busy").textContent = "Seeking sizes that pass…";
  const answer = await (await post("cure", body))?.json();
  if (asked !== changes) return;
  byId("busy").textContent = "";
  if (answer?.reason) showReason(answer.reason);
}

document.querySelector("label[for=kind]").textContent = formData.kindLabel;
byId("kind").append(...Object.entries(formData.kinds).map(([value, kind]) => make("option", {value}, kind.title)));
byId("kind").addEventListener("change", event => {
  const {fields, example} = formData.kinds[event.target.value];
  const kept = Object.entries(connection()).filter(([key]) => fields.some(described => described.key === key));
  state.connections[index] = {...example, ...Object.fromEntries(kept)};
  drawForm();
});
byId("form").addEventListener("submit", event => event.preventDefault());
