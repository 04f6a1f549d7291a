// The result of one connection. Text reaches the page only as text nodes, never as markup.

const byId = id => document.getElementById(id);
const stored = id => JSON.parse(byId(id).textContent);

function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

const cell = (content, numeric) => make("td", numeric ? {class: "n"} : {}, content);
const sentence = words => words[0].toUpperCase() + words.slice(1);
const counted = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
const used = value => value === null ? "" : value.toFixed(2);

const viewer = new Viewer(byId("canvas"), item => {
  byId("picked").hidden = !item;
  if (item) {
    const [name, ...facts] = item.about;
    byId("picked").replaceChildren(make("strong", {}, `${item.mark} ${name}`.trim()), ...facts.map(fact => make("p", {}, fact)));
  }
});
byId("views").append(...Object.keys(VIEWS).map(name => make("button", {type: "button", click: () => viewer.look(name)}, name)));
for (const [id, change] of Object.entries({
  "see-through": input => viewer.seeThrough = input.checked,
  "show-links": input => viewer.links = input.checked,
  "knife": input => viewer.slide = input.value / 100,
})) {
  byId(id).addEventListener("input", event => { change(event.target); viewer.draw(); });
}

function checkRow([name, demand, capacity, utilisation, ok, source, topic]) {
  const gauge = make("span", {class: "gauge"}, make("i", {style: `width:${Math.min(100, 100 * utilisation)}%`}));
  const result = `${used(utilisation)} ${ok ? (utilisation === null ? "OK" : "") : "fails"}`.trim();
  return make("tr", {class: ok ? topic : "fails"}, make("td", {}, sentence(name), make("small", {}, source)),
    cell(demand, true), cell(capacity, true), cell(utilisation === null ? "" : gauge), cell(result, true));
}

function barRow([mark, name, count, length, mass, colour]) {
  const click = () => {
    viewer.pick(viewer.items.find(item => item.mark === mark) || null);
    byId("canvas").scrollIntoView({block: "nearest"});
  };
  const button = make("button", {type: "button", click, title: "Show in the model"}, make("span", {class: "swatch", style: `background:${colour}`}), mark);
  return make("tr", {}, cell(button), cell(name), cell(count, true), cell(length, true), cell(mass, true));
}

function showReason(reason) {
  byId("reason").hidden = !reason;
  byId("reason").textContent = reason;
}

// A verdict in a list: its badge, over the span up to which it holds.
function statusCell(ok, {words, limit}) {
  const badge = make("span", {class: ok ? "badge" : "badge fails"}, words);
  return limit ? make("td", {}, badge, make("small", {class: "limit"}, limit)) : cell(badge);
}

// Closed, the list still shows each one's name and figure.
function showTerms(details, heading, terms) {
  details.hidden = !terms.length;
  details.querySelector("summary").replaceChildren(`${heading}: `,
    ...terms.map(({name, value}) => make("span", {class: "term"}, `${name} `, make("strong", {}, value))));
  details.querySelector("tbody").replaceChildren(
    ...terms.map(({name, text}) => make("tr", {}, make("th", {}, sentence(name)), cell(text))));
}

// The whole table of each piece that this connection loads. Its own rows stand out, and only they have their sentence.
function showForces(id, {forces, tables}) {
  const forceRow = ([number, ids]) => {
    const [name, value, text] = forces[number];
    const own = ids.includes(id);
    const about = make("td", {}, sentence(name), own ? make("small", {}, text) : "");
    return make("tr", {class: own ? "own" : ""}, about, cell(value, true), cell(ids.join(", ")));
  };
  const loaded = tables.filter(({rows}) => rows.some(([, ids]) => ids.includes(id)));
  byId("forces").hidden = !loaded.length;
  byId("forces").lastChild.replaceChildren(...loaded.map(({title, rows}) => make("table", {},
    make("thead", {}, make("tr", {}, make("th", {colspan: 2}, title), make("th", {}, "Connections"))),
    make("tbody", {}, ...rows.map(forceRow)))));
}

function showResult(name, verdict, geometry) {
  const {requirements, departures} = verdict;
  const onTerms = requirements.length || departures.length ? " on conditions" : "";
  byId("verdict").classList.toggle("fails", !verdict.ok);
  byId("badge").classList.toggle("fails", !verdict.ok);
  byId("badge").textContent = verdict.ok ? `Passes${verdict.upTo}${onTerms}` : "Fails";
  showTerms(byId("requirements"), counted(requirements.length, "requirement"), requirements);
  showTerms(byId("departures"), `${counted(departures.length, "departure")} for the checker`, departures);
  byId("name").textContent = name;
  byId("unit").textContent = verdict.unit;
  byId("summary").textContent = `${verdict.title}. Governing check: ${verdict.governing}${verdict.utilisation === null ? "" : ", at "}${used(verdict.utilisation)}`;
  showReason(verdict.reason);
  byId("checks").tBodies[0].replaceChildren(...verdict.checks.map(checkRow));
  byId("bars-card").hidden = !verdict.ok;
  byId("steel").textContent = geometry.steel;
  byId("bars").tBodies[0].replaceChildren(...geometry.bars.map(barRow));
  byId("parts").tBodies[0].replaceChildren(...geometry.parts.map(row => make("tr", {}, ...row.map((words, i) => cell(words, i === 2)))));
  const notes = {
    "Notes": [...verdict.warnings, "A qualified engineer must review the calculation before anything is made."],
    "Not checked": verdict.notChecked,
  };
  byId("notes").replaceChildren(...Object.entries(notes).filter(([, lines]) => lines.length).flatMap(
    ([title, lines]) => [make("h3", {}, title), make("ul", {}, ...lines.map(line => make("li", {}, line)))]));
  const missing = !viewer.gl ? "This browser has WebGL turned off, so the model cannot be shown."
    : geometry.items.length ? "" : "There is no model: the connection fails before its bars are laid out.";
  byId("no-model").hidden = !missing;
  byId("no-model").textContent = missing;
  byId("knife-tool").hidden = !geometry.items.some(item => item.slide);
  viewer.show(geometry);
}
