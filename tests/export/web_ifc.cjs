// Print the name, volume and extents, in mm, of each bar as web-ifc meshes it.
const [library, path] = process.argv.slice(2);
const WebIFC = require(require("path").join(library, "web-ifc-api-node.js"));

(async () => {
  const api = new WebIFC.IfcAPI(), bars = [];
  await api.Init();
  const model = api.OpenModel(require("fs").readFileSync(path), {CIRCLE_SEGMENTS: 24});
  api.StreamAllMeshesWithTypes(model, [WebIFC.IFCREINFORCINGBAR], mesh => {
    const placed = mesh.geometries.get(0), m = placed.flatTransformation, geometry = api.GetGeometry(model, placed.geometryExpressID);
    const v = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    const index = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
    const points = [...index].map(i => [0, 1, 2].map(k => 1000 * (m[k] * v[6 * i] + m[4 + k] * v[6 * i + 1] + m[8 + k] * v[6 * i + 2])));
    // The ends may be open, so the volume comes from the surface: V = A r / 2.
    let area = 0;
    for (let i = 0; i < points.length; i += 3) {
      const [u, w] = [1, 2].map(n => points[i + n].map((c, k) => c - points[i][k]));
      area += Math.hypot(u[1] * w[2] - u[2] * w[1], u[2] * w[0] - u[0] * w[2], u[0] * w[1] - u[1] * w[0]) / 2;
    }
    const bar = api.GetLine(model, mesh.expressID);
    const size = [0, 1, 2].map(k => points.map(p => p[k])).map(c => c.reduce((a, b) => Math.max(a, b)) - c.reduce((a, b) => Math.min(a, b)));
    bars.push([bar.Name.value, area * bar.NominalDiameter.value / 4, size]);
  });
  console.log(JSON.stringify(bars));
})();
