// A 3D view of one connection, in parallel projection, on plain WebGL.

const VIEWS = {Isometric: [-0.95, 0.42], Side: [-Math.PI / 2, 0], End: [Math.PI, 0], Top: [-Math.PI / 2, Math.PI / 2]};
const GROUND = [0.969, 0.976, 0.984, 1];

const VERTEX_SHADER = `
  attribute vec3 position, normal;
  uniform mat3 turn; uniform vec3 shift, size; uniform vec2 pan; uniform float lift;
  varying vec3 facing;
  void main() {
    facing = turn * normal;
    gl_Position = vec4((turn * (position + shift) + vec3(pan, lift)) / size, 1.0);
  }`;
const FRAGMENT_SHADER = `
  precision mediump float;
  uniform vec4 colour; uniform float lit;
  varying vec3 facing;
  void main() {
    vec3 n = normalize(facing.z < 0.0 ? -facing : facing);
    float light = max(dot(n, normalize(vec3(-0.35, 0.6, 0.72))), 0.0);
    vec3 shaded = colour.rgb * (0.5 + 0.62 * light) + 0.16 * pow(light, 24.0);
    gl_FragColor = vec4(mix(colour.rgb, shaded, lit), colour.a);
  }`;

class Viewer {
  constructor(canvas, onPick) {
    Object.assign(this, {canvas, onPick, items: [], slide: 1, seeThrough: true, links: true, picked: null});
    this.gl = canvas.getContext("webgl", {antialias: true, alpha: false, preserveDrawingBuffer: true});
    if (!this.gl) return;
    const gl = this.gl, program = gl.createProgram();
    for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    ["position", "normal"].forEach((name, i) => gl.bindAttribLocation(program, i, name));
    gl.linkProgram(program);
    gl.useProgram(program);
    this.uniform = Object.fromEntries(
      ["turn", "shift", "size", "pan", "lift", "colour", "lit"].map(name => [name, gl.getUniformLocation(program, name)]));
    this.look("Isometric");
    this.listen();
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  show(geometry) {
    const gl = this.gl;
    if (!gl) return;
    this.items.forEach(item => [item.triangles, item.edges].forEach(part => gl.deleteBuffer(part.buffer)));
    const stored = values => {
      const buffer = gl.createBuffer();
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(values), gl.STATIC_DRAW);
      return {buffer, count: values.length / 6};
    };
    // A clash is marked by a cross that shows through everything.
    const crosses = geometry.clashes.flatMap(point => [0, 1, 2].map(axis => ({
      kind: "clash", colour: "#ff00c8", diameter: 12,
      line: [-45, 45].flatMap(reach => point.map((v, i) => 10 * (v + (i === axis ? reach : 0)))),
    })));
    this.items = [...geometry.items, ...crosses].map(item => {
      const {triangles, edges} = meshOf(item);
      const rgb = [1, 3, 5].map(i => parseInt(item.colour.slice(i, i + 2), 16) / 255);
      return {...item, rgb, triangles: stored(triangles), edges: stored(edges)};
    });
    this.corners = geometry.items.filter(item => item.kind === "concrete").flatMap(item => pointsOf(item.points));
    this.pick(null);
  }

  look(name) {
    [this.azimuth, this.elevation] = this.fittedTo = VIEWS[name];
    this.zoom = 1;
    this.pan = [0, 0];
    this.draw();
  }

  pick(item) {
    this.picked = item;
    this.onPick(item);
    this.draw();
  }

  axes([azimuth, elevation]) {
    const [ca, sa, ce, se] = [Math.cos(azimuth), Math.sin(azimuth), Math.cos(elevation), Math.sin(elevation)];
    return [[-sa, ca, 0], [-se * ca, -se * sa, ce], [ce * ca, ce * sa, se]];
  }

  // The model fills the canvas in the last standard view, and keeps that size while it is turned.
  camera() {
    const {gl, uniform, canvas} = this, fitted = this.axes(this.fittedTo), aspect = canvas.width / canvas.height;
    const spans = fitted.map(axis => this.corners.map(p => vector.dot(p, axis))).map(v => [Math.min(...v), Math.max(...v)]);
    this.centre = fitted.reduce((sum, axis, i) => vector.add(sum, axis, (spans[i][0] + spans[i][1]) / 2), [0, 0, 0]);
    const [wide, high, deep] = spans.map(([low, top]) => top - low);
    this.half = 0.54 * Math.max(wide / aspect, high) / this.zoom;
    const axes = this.axes([this.azimuth, this.elevation]);
    gl.uniformMatrix3fv(uniform.turn, false, [0, 1, 2].flatMap(i => axes.map(axis => axis[i])));
    gl.uniform3f(uniform.size, this.half * aspect, this.half, -Math.hypot(wide, high, deep));
    gl.uniform2fv(uniform.pan, this.pan);
  }

  paint(item, part, colour, lit) {
    const {gl, uniform} = this, lines = part === item.edges;
    gl.uniform3fv(uniform.shift, vector.sub((item.slide || [0, 0, 0]).map(v => v * (1 - this.slide)), this.centre));
    gl.uniform1f(uniform.lift, lines ? 1.5 : item.kind === "concrete" ? -0.7 : 0);
    gl.uniform4fv(uniform.colour, colour);
    gl.uniform1f(uniform.lit, lit);
    gl.bindBuffer(gl.ARRAY_BUFFER, part.buffer);
    for (const i of [0, 1]) {
      gl.enableVertexAttribArray(i);
      gl.vertexAttribPointer(i, 3, gl.FLOAT, false, 24, 12 * i);
    }
    if (part.count) gl.drawArrays(lines ? gl.LINES : gl.TRIANGLES, 0, part.count);
  }

  // With `numbers`, each item is painted in a colour that is its number, for picking.
  draw(numbers = false) {
    const {gl, canvas} = this;
    if (!gl) return;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map(v => Math.max(1, Math.round(v * devicePixelRatio)));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
    gl.viewport(0, 0, width, height);
    gl.clearColor(...(numbers ? [0, 0, 0, 1] : GROUND));
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    if (!this.corners?.length) return;
    this.camera();
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    const glassy = item => this.seeThrough && (item.kind === "concrete" || item.sheet);
    const shown = this.items.filter(item => item.kind !== "clash" && (this.links || item.kind !== "link"));
    for (const item of shown) {
      if (numbers) {
        const n = this.items.indexOf(item) + 1;
        if (!glassy(item)) this.paint(item, item.triangles, [(n & 255) / 255, (n >> 8) / 255, ((n * 37) & 255) / 255, 1], 0);
        continue;
      }
      if (!glassy(item)) this.paint(item, item.triangles, [...(item === this.picked ? [1, 0.85, 0.1] : item.rgb), 1], 1);
      this.paint(item, item.edges, [0.2, 0.25, 0.3, 0.8], 0);
    }
    if (numbers) return;
    gl.depthMask(false);
    shown.filter(glassy).forEach(item => this.paint(item, item.triangles, [...item.rgb, item.sheet ? 0.12 : 0.11], 1));
    gl.disable(gl.DEPTH_TEST);
    this.items.filter(item => item.kind === "clash").forEach(item => this.paint(item, item.triangles, [...item.rgb, 1], 0));
  }

  // The item nearest the point, within a few pixels. The blue channel tells true numbers from blended edges.
  itemAt(x, y) {
    const {gl, canvas} = this, reach = 5, side = 2 * reach + 1, pixels = new Uint8Array(4 * side * side);
    this.draw(true);
    gl.readPixels(x * devicePixelRatio - reach, canvas.height - y * devicePixelRatio - reach, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    const away = k => Math.hypot(k % side - reach, Math.floor(k / side) - reach);
    for (const k of [...Array(side * side).keys()].sort((a, b) => away(a) - away(b))) {
      const n = pixels[4 * k] + 256 * pixels[4 * k + 1];
      if (pixels[4 * k + 2] === ((n * 37) & 255) && this.items[n - 1]?.about) return this.items[n - 1];
    }
    return null;
  }

  move({turn = [0, 0], pan = [0, 0], zoom = 1}) {
    const perPixel = 2 * (this.half || 1) / this.canvas.clientHeight;
    this.azimuth -= turn[0] / 150;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + turn[1] / 150));
    this.pan = [this.pan[0] + pan[0] * perPixel, this.pan[1] - pan[1] * perPixel];
    this.zoom = Math.max(0.3, Math.min(30, this.zoom * zoom));
    this.draw();
  }

  listen() {
    const canvas = this.canvas, pointers = new Map();
    let travelled = 0;
    canvas.oncontextmenu = event => event.preventDefault();
    canvas.onpointerdown = event => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, [event.clientX, event.clientY]);
      travelled = pointers.size > 1 ? Infinity : 0;
    };
    canvas.onpointermove = event => {
      const before = pointers.get(event.pointerId), now = [event.clientX, event.clientY];
      if (!before) return;
      pointers.set(event.pointerId, now);
      const step = [now[0] - before[0], now[1] - before[1]], other = [...pointers.values()].find(p => p !== now);
      travelled += Math.hypot(...step);
      const apart = p => Math.hypot(p[0] - other[0], p[1] - other[1]) || 1;
      if (other) this.move({pan: step.map(v => v / 2), zoom: apart(now) / apart(before)});
      else this.move(event.shiftKey || event.buttons > 1 ? {pan: step} : {turn: step});
    };
    canvas.onpointercancel = event => pointers.delete(event.pointerId);
    canvas.onpointerup = event => {
      if (pointers.delete(event.pointerId) && travelled < 4) this.pick(this.itemAt(event.offsetX, event.offsetY));
    };
    canvas.addEventListener("wheel", event => {
      event.preventDefault();
      this.move({zoom: event.deltaY < 0 ? 1.15 : 1 / 1.15});
    }, {passive: false});
    canvas.onkeydown = event => {
      const step = {ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20]}[event.key];
      const zoom = {"+": 1.2, "=": 1.2, "-": 1 / 1.2}[event.key];
      if (event.ctrlKey || event.metaKey || !(step || zoom)) return;
      event.preventDefault();
      this.move(zoom ? {zoom} : event.shiftKey ? {pan: step} : {turn: step});
    };
  }
}
