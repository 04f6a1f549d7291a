// Files in and out: tables with their columns, models, loads and downloads. The job outlives a reload.

async function download(button, route, name) {
  const label = button.textContent;
  tell([]);
  Object.assign(button, {disabled: true, textContent: "Working…"});
  const response = await post(route, whole()), blob = await response?.blob();
  Object.assign(button, {disabled: false, textContent: label});
  if (!blob) return;
  tell([JSON.parse(response.headers.get("X-Told") ?? '""')].filter(Boolean));
  const href = URL.createObjectURL(blob);
  make("a", {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

const whole = () => JSON.stringify({project: state.project, connections: state.connections, warnings: state.warnings, model: state.model});

function drawColumns() {
  const {columns = [], table, mapping} = state.reading ?? {};
  byId("columns").hidden = !columns.length;
  byId("columns").firstElementChild.textContent = `How the columns were read (${columns.filter(c => c.key).length} of ${columns.length})`;
  byId("columns").querySelector("tbody").replaceChildren(...columns.map(({heading, key, cells}) => {
    const change = async () => {
      const changed = {...mapping, [heading]: select.value};
      opened(await asked("columns", JSON.stringify({table, mapping: changed})), changed);
    };
    const select = make("select", {"aria-label": `Read ${heading} as`, change}, ...formData.targets.map(name => make("option", {}, name)));
    select.value = key || "ignore";
    return make("tr", {}, make("td", {}, heading, make("small", {}, cells.join("; "))), cell(select));
  }));
}

function drawBuilding() {
  byId("building").hidden = !state.building;
  byId("in-model").hidden = !state.building;
  building = null;
  if (!state.building) return;
  const {members, joints, passedOver} = state.building, dots = joints.map((joint, row) => ({...joint, row, state: "open"}));
  building = new BuildingView(byId("building"), members, [...dots, ...passedOver], dot => {
    if (dot.row === undefined) return;
    index = dot.row;
    drawForm();
  });
  building.words = {ok: "pass", fails: "fail", open: "have no result", passed: "passed over"};
}

// The server's answer, even where it holds problems.
async function asked(route, body) {
  byId("busy").textContent = "Reading…";
  const answer = await (await post(route, body, true))?.json();
  byId("busy").textContent = "";
  return answer;
}

// A table that cannot be read yet leaves the job as it is, and shows its columns.
function opened(answer, mapping = {}) {
  if (!answer) return;
  if (answer.columns || answer.connections) state.reading = {table: answer.table, columns: answer.columns, mapping};
  if (answer.connections) {
    const {project = state.project, connections, warnings, model = "", building = null} = answer;
    Object.assign(state, {project: Object.keys(mapping).length ? {...project, ...state.project} : project, connections, warnings, model, building});
    index = 0;
  }
  drawAll();
  byId("columns").open = Boolean(answer.problems) || state.reading?.columns?.some(c => c.key !== c.heading);
  tell(answer.problems ?? answer.warnings, !answer.problems);
}

function drawAll() {
  drawColumns();
  drawBuilding();
  drawForm();
}

function onFile(input, button, handle) {
  byId(button).addEventListener("click", () => byId(input).click());
  byId(input).addEventListener("change", async event => {
    const [file] = event.target.files;
    if (file) await handle(file, `?name=${encodeURIComponent(file.name)}`);
    event.target.value = "";
  });
}

onFile("upload", "open", async (file, name) => opened(await asked((/\.ifc(zip)?$/i.test(file.name) ? "model" : "upload") + name, file)));
onFile("loads", "open-loads", async (file, name) => {
  const kept = await (await post(`keep${name}`, file))?.json();
  const answer = kept && await (await post(`loads?token=${kept.token}`, whole()))?.json();
  if (!answer) return;
  Object.assign(state, {connections: answer.connections, warnings: [...state.warnings, ...answer.warnings]});
  drawForm();
  tell([`The loads are taken from ${file.name}.`, ...answer.warnings], true);
});
byId("fill").addEventListener("click", () => {
  for (const row of unloaded()) row.load = connection().load;
  drawForm();
});
byId("new").addEventListener("click", () => {
  if (!confirm("Forget this job, and start a new one?")) return;
  Object.assign(state, emptyJob());
  index = 0;
  tell([]);
  drawAll();
});
byId("save").addEventListener("click", event => download(event.target, "toml", "connections.toml"));
byId("download").addEventListener("click", event => download(event.target, "zip", "connections.zip"));
drawAll();
tell(state.warnings, true);
