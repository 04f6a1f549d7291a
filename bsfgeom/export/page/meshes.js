// Turn a scene's items into triangles (position and normal) and outline edges.

const vector = {
  sub: (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]],
  add: (a, b, k = 1) => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]],
  dot: (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2],
  cross: (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]],
  unit: a => a.map(v => v / (Math.hypot(...a) || 1)),
};

function pointsOf(tenths) {
  return Array.from({length: tenths.length / 3}, (_, i) => tenths.slice(3 * i, 3 * i + 3).map(v => v / 10));
}

function tubeCorners(line, radius, sides = 12) {
  const {sub, add, cross, unit} = vector, corners = [];
  const steps = line.slice(1).map((point, i) => unit(sub(point, line[i])));
  let across = cross(steps[0], Math.abs(steps[0][0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]);
  const rings = line.map((point, i) => {
    const tangent = unit(add(steps[Math.max(i - 1, 0)], steps[Math.min(i, steps.length - 1)]));
    const up = unit(cross(tangent, across));
    across = cross(up, tangent);
    return Array.from({length: sides}, (_, k) => {
      const angle = 2 * Math.PI * k / sides;
      const normal = add(across.map(v => v * Math.cos(angle)), up, Math.sin(angle));
      return [add(point, normal, radius), normal];
    });
  });
  for (let k = 0; k < sides; k++) {
    const next = (k + 1) % sides;
    rings.slice(1).forEach((b, i) => corners.push(rings[i][k], rings[i][next], b[next], rings[i][k], b[next], b[k]));
    for (const [i, step] of [[0, steps[0]], [line.length - 1, steps.at(-1)]]) {
      corners.push(...[line[i], rings[i][k][0], rings[i][next][0]].map(point => [point, step]));
    }
  }
  return corners;
}

function meshOf(item) {
  const {sub, add, dot, cross, unit} = vector, edges = [];
  let corners = [];
  if (item.line) {
    corners = tubeCorners(pointsOf(item.line), item.diameter / 2);
  } else {
    const points = pointsOf(item.points), seen = new Map();
    for (let i = 0; i < item.triangles.length; i += 3) {
      const face = item.triangles.slice(i, i + 3), [a, b, c] = face.map(k => points[k]);
      const normal = unit(cross(sub(b, a), sub(c, a)));
      corners.push([a, normal], [b, normal], [c, normal]);
      face.forEach((from, k) => {
        const to = face[(k + 1) % 3], other = seen.get(`${to} ${from}`);
        if (other && dot(other, normal) < 0.75) edges.push(...points[from], ...normal, ...points[to], ...normal);
        seen.set(`${from} ${to}`, normal);
      });
    }
  }
  const triangles = [];
  for (const f of item.frames || [[1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]]) {
    const turned = v => [0, 1, 2].map(i => f[i] * v[0] + f[3 + i] * v[1] + f[6 + i] * v[2]);
    for (const [point, normal] of corners) triangles.push(...add(turned(point), f.slice(9)), ...turned(normal));
  }
  return {triangles, edges};
}
