// The frame of a model, with a dot at each beam end. It is drawn flat, so it needs no WebGL and stays quick.

const DOTS = {ok: "#1b8a4b", fails: "#d3281c", passed: "#8b96a3", open: "#1c5fa8"};
const EDGES = [[0, 1], [2, 3], [4, 5], [6, 7], [0, 2], [1, 3], [4, 6], [5, 7], [0, 4], [1, 5], [2, 6], [3, 7]];
const FACES = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];

class BuildingView {
  // `members` are lists of eight corners. Each of the `dots` has a point, a level, a state and a name.
  constructor(root, members, dots, onPick) {
    const canvas = make("canvas", {tabindex: 0, role: "img", "aria-label": "The building. Each dot is a beam end."});
    const levels = [...new Set(dots.map(dot => dot.level))].sort((a, b) => a - b);
    const select = make("select", {"aria-label": "Level", input: () => { this.level = select.value; this.draw(); }},
      make("option", {value: ""}, "All levels"), ...levels.map(level => make("option", {value: level}, `Level ${level} mm`)));
    const view = (name, angles) => make("button", {type: "button", click: () => this.look(angles)}, name);
    Object.assign(this, {canvas, members, dots, onPick, level: "", current: null, legend: make("span", {class: "views"}),
      told: make("div", {class: "picked", "aria-live": "polite", hidden: ""})});
    root.replaceChildren(
      make("div", {class: "tools"}, make("span", {class: "views"}, view("Building", [-1.05, 0.42]), view("Plan", [-Math.PI / 2, Math.PI / 2])),
        select, this.legend),
      make("div", {class: "scene"}, canvas, this.told, make("p", {class: "hint"}, "Drag to turn, shift-drag to pan, scroll to zoom, click a dot")));
    root.hidden = false;
    this.listen();
    this.look([-1.05, 0.42]);
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  look(angles) {
    Object.assign(this, {angles: [...angles], fitted: angles, zoom: 1, pan: [0, 0]});
    this.draw();
  }

  draw() {
    const {canvas} = this, [width, height] = [canvas.clientWidth, canvas.clientHeight], context = canvas.getContext("2d");
    Object.assign(canvas, {width: width * devicePixelRatio, height: height * devicePixelRatio});
    context.scale(devicePixelRatio, devicePixelRatio);
    const level = this.level === "" ? null : Number(this.level);
    const members = this.members.filter(m => level === null || (m.some(p => p[2] > level - 400) && m.some(p => p[2] < level - 100)));
    const dots = this.dots.filter(dot => level === null || dot.level === level), corners = members.flat();
    const fitted = Viewer.prototype.axes(this.fitted), axes = Viewer.prototype.axes(this.angles);
    const spans = fitted.map(axis => corners.reduce(([low, high], p) =>
      [Math.min(low, vector.dot(p, axis)), Math.max(high, vector.dot(p, axis))], [Infinity, -Infinity]));
    const centre = fitted.reduce((sum, axis, i) => vector.add(sum, axis, (spans[i][0] + spans[i][1]) / 2), [0, 0, 0]);
    const scale = 0.92 * this.zoom * Math.min(width / (spans[0][1] - spans[0][0]), height / (spans[1][1] - spans[1][0]));
    const flat = point => {
      const [x, y, z] = axes.map(axis => vector.dot(vector.sub(point, centre), axis));
      return [width / 2 + this.pan[0] + scale * x, height / 2 + this.pan[1] - scale * y, z];
    };
    const boxes = members.map(member => member.map(flat)), trace = (box, indices) =>
      indices.forEach((k, i) => context[i ? "lineTo" : "moveTo"](box[k][0], box[k][1]));
    Object.assign(context, {fillStyle: "#8fa0b222", strokeStyle: "#66778a77", lineWidth: 0.6});
    for (const box of boxes) {
      for (const face of FACES.filter((_, i) => i % 2)) {
        context.beginPath();
        trace(box, face);
        context.fill();
      }
      context.beginPath();
      EDGES.forEach(edge => trace(box, edge));
      context.stroke();
    }
    // Failures are drawn last, and square, so that they show in a crowd and without colour.
    this.radius = Math.max(2.6, Math.min(7, 260 * scale));
    this.shown = dots.map(dot => [flat(dot.point), dot]).sort(([p, a], [q, b]) => (a.state === "fails") - (b.state === "fails") || p[2] - q[2]);
    for (const [[x, y], dot] of this.shown) {
      const r = this.radius + 3 * (dot === this.current);
      Object.assign(context, {fillStyle: DOTS[dot.state], strokeStyle: dot === this.current ? "#17222e" : "#fff", lineWidth: dot === this.current ? 2.5 : 0.8});
      context.beginPath();
      if (dot.state === "fails") context.rect(x - r, y - r, 2 * r, 2 * r);
      else context.arc(x, y, r, 0, 7);
      context.fill();
      context.stroke();
    }
    this.legend.replaceChildren(...Object.entries(this.words ?? {ok: "pass", fails: "fail", passed: "passed over"}).map(([state, words]) =>
      make("span", {}, make("span", {class: `swatch ${state}`, style: `background:${DOTS[state]}`}), `${dots.filter(dot => dot.state === state).length} ${words} `)));
  }

  mark(dot) {
    this.current = dot;
    this.told.hidden = !dot;
    this.told.replaceChildren(make("strong", {}, dot?.name ?? ""), make("p", {}, dot?.why ?? ""));
    this.draw();
  }

  listen() {
    const {canvas} = this, move = (by, pans) => {
      if (pans) this.pan = this.pan.map((v, i) => v + by[i]);
      else this.angles = [this.angles[0] - by[0] / 150, Math.max(0, Math.min(Math.PI / 2, this.angles[1] + by[1] / 150))];
      this.draw();
    };
    let last = null, travelled = 0;
    canvas.onpointerdown = event => {
      canvas.setPointerCapture(event.pointerId);
      [last, travelled] = [[event.clientX, event.clientY], 0];
    };
    canvas.onpointermove = event => {
      if (!last) return;
      const by = [event.clientX - last[0], event.clientY - last[1]];
      [last, travelled] = [[event.clientX, event.clientY], travelled + Math.hypot(...by)];
      move(by, event.shiftKey);
    };
    canvas.onpointerup = event => {
      last = null;
      if (travelled > 3) return;
      const away = ([[x, y]]) => Math.hypot(x - event.offsetX, y - event.offsetY);
      const [nearest] = this.shown.filter(item => away(item) < this.radius + 6).reverse().sort((a, b) => away(a) - away(b));
      this.mark(nearest?.[1] ?? null);
      if (nearest) this.onPick(nearest[1]);
    };
    canvas.addEventListener("wheel", event => {
      event.preventDefault();
      const by = event.deltaY < 0 ? 1.2 : 1 / 1.2, from = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
      Object.assign(this, {zoom: this.zoom * by, pan: this.pan.map((v, i) => from[i] + (v - from[i]) * by)});
      this.draw();
    }, {passive: false});
    canvas.onkeydown = event => {
      const by = {ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20]}[event.key];
      if (!by) return;
      event.preventDefault();
      move(by, event.shiftKey);
    };
  }
}
