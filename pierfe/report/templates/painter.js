// Draws one scene on a 2D canvas, in parallel projection. Seen from above, whatever is higher on a line of sight is
// nearer, so the cells are painted from the bottom up, in an order that no turning changes.
"use strict";
const DATA = JSON.parse(document.getElementById("model-data").textContent);
const SURROUNDINGS = ["ship", "water", "seabed"];
const INK = "#1d2733", QUIET = "#5d6875";
const FONT = getComputedStyle(document.body).fontFamily;

function array(number, Type) {
  const text = atob(DATA.arrays[number]), bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
  return new Type(bytes.buffer);
}

const RAMPS = DATA.colours.map((number) => {
  const rgb = array(number, Uint8Array);
  return Array.from({ length: 256 }, (_, n) => `rgb(${rgb[3 * n]},${rgb[3 * n + 1]},${rgb[3 * n + 2]})`);
});

function unpack(shape) {
  const motion = (given) => given && { values: array(given.data, Int16Array), step: given.step };
  return {
    kind: shape.kind,
    corners: shape.corners,
    paint: DATA.paints[shape.kind] ?? DATA.paints.beam,
    points: array(shape.points, Float32Array),
    radii: array(shape.radii, Float32Array),
    cells: array(shape.cells, Uint32Array),
    buried: array(shape.buried, Uint8Array),
    grown: motion(shape.grown),
    fixed: motion(shape.fixed),
    formed: shape.formed === undefined ? null : array(shape.formed, Uint8Array),
    fields: Object.fromEntries(Object.entries(shape.fields).map(([name, n]) => [name, array(n, Uint8Array)])),
  };
}

function paintingOrder(shapes) {
  const order = [];
  for (const shape of shapes) {
    for (let first = 0; first < shape.cells.length; first += shape.corners) {
      const cell = shape.cells.subarray(first, first + shape.corners);
      const height = cell.reduce((sum, point) => sum + shape.points[3 * point + 2], 0) / cell.length;
      const buried = shape.corners === 2 && cell.every((point) => shape.buried[point]);
      const layer = { seabed: 1, fender: 3, hinge: 4 }[shape.kind] ?? (buried ? 0 : 2);
      order.push({ shape, cell, layer, height: height + (shape.corners === 2 ? 1e-3 : 0) });
    }
  }
  return order.sort((a, b) => a.layer - b.layer || a.height - b.height);
}

// A scene with all that the reader can change.
class View {
  constructor(scene) {
    this.scene = scene;
    this.shapes = scene.shapes.map(unpack);
    this.order = paintingOrder(this.shapes);
    this.frame = scene.main;
    this.field = scene.field;
    this.reset();
  }

  reset() {
    const { bearing, elevation, scale } = this.scene;
    Object.assign(this, { bearing, elevation, scale, zoom: 1, pan: [0, 0] });
  }

  axes() {
    const b = (this.bearing * Math.PI) / 180, e = (this.elevation * Math.PI) / 180;
    return [[-Math.sin(b), Math.cos(b), 0], [-Math.cos(b) * Math.sin(e), -Math.sin(b) * Math.sin(e), Math.cos(e)]];
  }

  // Each point of a shape as metres to the right and up.
  project(shape, frame, scale) {
    const [right, up] = this.axes(), size = shape.points.length, seen = new Float32Array((size / 3) * 2);
    const moved = Float32Array.from(shape.points);
    for (const [motion, factor] of [[shape.grown, scale], [shape.fixed, Math.min(scale, 1)]]) {
      if (motion) for (let n = 0; n < size; n++) moved[n] += motion.values[frame * size + n] * motion.step * factor;
    }
    for (let n = 0, m = 0; n < size; n += 3, m += 2) {
      seen[m] = moved[n] * right[0] + moved[n + 1] * right[1];
      seen[m + 1] = moved[n] * up[0] + moved[n + 1] * up[1] + moved[n + 2] * up[2];
    }
    return seen;
  }

  // The pixels in a metre, and the middle of the structure, so that it fills a box.
  fit(width, height) {
    const own = this.shapes.filter((shape) => !SURROUNDINGS.includes(shape.kind));
    const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
    for (const shape of own.length ? own : this.shapes) {
      for (const scale of [0, this.scene.scale]) {
        this.project(shape, this.scene.main, scale).forEach((value, n) => {
          low[n % 2] = Math.min(low[n % 2], value - shape.radii[n >> 1]);
          high[n % 2] = Math.max(high[n % 2], value + shape.radii[n >> 1]);
        });
      }
    }
    const pixels = 0.88 * this.zoom * Math.min(width / (high[0] - low[0]), height / (high[1] - low[1]));
    return [pixels, (low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
  }

  draw(canvas, width, height, density) {
    [canvas.width, canvas.height] = [Math.round(width * density), Math.round(height * density)];
    const pen = canvas.getContext("2d");
    pen.scale(density, density);
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, width, height);
    const legend = this.scene.legends[this.field], room = height - (legend ? 58 : 16);
    const [pixels, across, up] = this.fit(width, room);
    const onPaper = (seen) =>
      seen.map((value, n) =>
        n % 2 ? 18 + room / 2 + this.pan[1] - (value - up) * pixels : width / 2 + this.pan[0] + (value - across) * pixels,
      );
    this.drawAtRest(pen, onPaper);
    for (const shape of this.shapes) shape.paper = onPaper(this.project(shape, this.frame, this.scale));
    const ramp = RAMPS[legend?.signed ? 1 : 0];
    for (const { shape, cell } of this.order) this.drawCell(pen, shape, cell, pixels, ramp);
    pen.globalAlpha = 1;
    this.drawWords(pen, width, height, legend, ramp);
  }

  drawAtRest(pen, onPaper) {
    pen.beginPath();
    for (const shape of this.shapes) {
      if (!shape.grown || shape.corners !== 2 || shape.kind === "fender") continue;
      const at = onPaper(this.project(shape, 0, 0));
      shape.cells.forEach((point, n) => pen[n % 2 ? "lineTo" : "moveTo"](at[2 * point], at[2 * point + 1]));
    }
    Object.assign(pen, { strokeStyle: "#b6bec7", lineWidth: 0.6 });
    pen.stroke();
  }

  drawCell(pen, shape, cell, pixels, ramp) {
    const start = this.frame * shape.radii.length, at = shape.paper, values = shape.fields[this.field];
    if (shape.formed && !cell.every((point) => shape.formed[start + point])) return;
    const colourOf = (point) => (values ? ramp[values[start + point]] : shape.paint.colour);
    const [a, b] = cell, width = 2 * shape.radii[a] * pixels;
    pen.globalAlpha = values ? (cell.length > 2 ? 0.85 : 1) : shape.paint.opacity;
    pen.beginPath();
    if (cell.length === 1) {
      pen.arc(at[2 * a], at[2 * a + 1], Math.max(width / 2, 2.5), 0, 2 * Math.PI);
      pen.fillStyle = colourOf(a);
      pen.fill();
      return;
    }
    cell.forEach((point) => pen.lineTo(at[2 * point], at[2 * point + 1]));
    if (cell.length === 2) {
      const ends = [at[2 * a], at[2 * a + 1], at[2 * b], at[2 * b + 1]];
      if (width > 4) {
        Object.assign(pen, { strokeStyle: "#39424d", lineWidth: width + 1, lineCap: "butt" });
        pen.stroke();
      }
      let style = colourOf(values && values[start + b] > values[start + a] ? b : a);
      if (values && Math.hypot(ends[2] - ends[0], ends[3] - ends[1]) > 5) {
        style = pen.createLinearGradient(...ends);
        const step = (values[start + b] - values[start + a]) / 4;
        for (let n = 0; n <= 4; n++) style.addColorStop(n / 4, ramp[Math.round(values[start + a] + n * step)]);
      }
      const lineCap = shape.kind === "pile" ? "round" : "butt";
      Object.assign(pen, { strokeStyle: style, lineWidth: Math.max(width, 1.2), lineCap });
      pen.stroke();
      return;
    }
    pen.closePath();
    const mean = values && Math.round(cell.reduce((sum, point) => sum + values[start + point], 0) / cell.length);
    pen.fillStyle = values ? ramp[mean] : shape.paint.colour;
    pen.fill();
    Object.assign(pen, { strokeStyle: shape.paint.outline || INK, lineWidth: shape.cells.length > 200 ? 0.15 : 0.7 });
    pen.stroke();
  }

  scaleNote() {
    if (!this.shapes.some((shape) => shape.grown || shape.fixed)) return "";
    if (this.scale === 0) return "Drawn undeformed";
    if (this.scene.arbitrary) return "Shape only: its size is arbitrary";
    const ship = this.scale > 1 && this.shapes.some((shape) => shape.fixed) ? "; ship and fenders × 1" : "";
    return `Displacements × ${Number(this.scale.toPrecision(3)).toLocaleString("en")}${ship}`;
  }

  drawWords(pen, width, height, legend, ramp) {
    const write = (text, x, y, textAlign, colour = INK, weight = "") => {
      Object.assign(pen, { textAlign, fillStyle: colour, strokeStyle: "#fff", lineWidth: 4, lineJoin: "round" });
      pen.font = `${weight} 11px ${FONT}`;
      pen.strokeText(text, x, y, width - 12);
      pen.fillText(text, x, y, width - 12);
    };
    const { name } = this.scene, caption = this.scene.frames[this.frame];
    write(caption.startsWith(name) ? caption : [name, caption].filter(Boolean).join(": "), 6, 14, "left", INK, "bold");
    write(this.scaleNote(), 6, 28, "left", QUIET);
    const [right, up] = this.axes(), origin = [32, height - 30];
    ["x", "y", "z"].forEach((axis, n) => {
      pen.beginPath();
      pen.moveTo(...origin);
      pen.lineTo(origin[0] + 18 * right[n], origin[1] - 18 * up[n]);
      Object.assign(pen, { strokeStyle: QUIET, lineWidth: 1 });
      pen.stroke();
      write(axis, origin[0] + 25 * right[n], origin[1] - 25 * up[n] + 3, "center", QUIET);
    });
    if (!legend) return;
    const length = Math.min(width - 110, 320), left = width - length - 24, top = height - 27;
    ramp.forEach((colour, n) => {
      pen.fillStyle = colour;
      pen.fillRect(left + (n * length) / 256, top, length / 256 + 0.7, 9);
    });
    write(legend.label, left, top - 5, "left");
    legend.ticks.forEach((tick, n) => write(tick, left + (n * length) / (legend.ticks.length - 1), top + 21, "center"));
  }
}
