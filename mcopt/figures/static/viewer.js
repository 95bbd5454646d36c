// Draws mcopt's figures as SVG. It knows no mathematics: layers.py describes the data it is given.
(() => {
  "use strict";
  const SIDE = 2000; // Stored units along each side of a panel.
  const TALLEST = 380; // Pixels.
  const GUTTER = 14;
  const MARKERS = {
    dot: "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
    ring: "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    square: "m-4-4h8v8h-8z",
    cross: "m-4-4l8 8m0-8l-8 8",
    star: "m0-8l2 5.3 5.6.2-4.4 3.5 1.5 5.5-4.7-3.1-4.7 3.1 1.5-5.5-4.4-3.5 5.6-.2z",
  };

  function fill(node, parent, attributes = {}, text = "") {
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.textContent = text;
    return parent ? parent.appendChild(node) : node;
  }
  const html = (tag, ...rest) => fill(document.createElement(tag), ...rest);
  const svg = (tag, ...rest) =>
    fill(document.createElementNS("http://www.w3.org/2000/svg", tag), ...rest);
  const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
  const paint = (name) => `var(--mcopt-${name})`;
  const pair = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const trace = (points) => "M" + points.map(pair).join("L");
  const visible = (layer, step) => (layer.since ?? 0) <= step && step <= (layer.until ?? step);

  // ---- Marks ----

  function unpack(moves, box) {
    const points = [];
    for (let i = 0, x = 0, y = 0; i < moves.length; i += 2) {
      x += moves[i];
      y += moves[i + 1];
      points.push([(x / SIDE) * box.width, (1 - y / SIDE) * box.height]);
    }
    return points;
  }

  function stroke(parent, d, layer) {
    const colour = paint(layer.colour);
    const closed = layer.kind === "polygon" || layer.kind === "contours";
    svg("path", parent, {
      d,
      style: `stroke:${colour};fill:${closed ? (layer.map ? paint("map") : colour) : "none"}`,
      "fill-opacity": layer.fill ?? 0,
      "fill-rule": "evenodd",
      "stroke-width": layer.width ?? 2,
      "stroke-opacity": layer.opacity ?? 1,
      "stroke-dasharray": layer.dash ? "5 5" : "none",
    });
  }

  function solid(parent, d, layer) {
    svg("path", parent, { d, style: `fill:${paint(layer.colour)}`, opacity: layer.opacity ?? 1 });
  }

  function markers(parent, points, marker, layer) {
    const open = marker === "ring" || marker === "cross";
    const [inner, outer] = open ? ["paper", layer.colour] : [layer.colour, "paper"];
    svg("path", parent, {
      d: points.map((point) => `M${pair(point)}${MARKERS[marker]}`).join(""),
      style: `fill:${paint(inner)};stroke:${paint(outer)}`,
      "stroke-width": open ? 2 : 1,
      opacity: layer.opacity ?? 1,
    });
  }

  function dots(parent, points, layer) {
    const dot = "m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0";
    solid(parent, points.map((point) => `M${pair(point)}${dot}`).join(""), layer);
  }

  function arrow(parent, [tail, tip], layer) {
    const length = tip ? Math.hypot(tip[0] - tail[0], tip[1] - tail[1]) : 0;
    if (!length) return;
    const head = Math.min(6 + 2 * (layer.width ?? 2), 0.7 * length);
    const [u, v] = [0, 1].map((i) => ((tip[i] - tail[i]) * head) / length);
    const back = (along, across) => [tip[0] - along * u - across * v, tip[1] - along * v + across * u];
    stroke(parent, trace([tail, back(0.8, 0)]), layer);
    solid(parent, trace([tip, back(1, 0.4), back(0.8, 0), back(1, -0.4)]) + "z", layer);
  }

  function cells(parent, layer, box) {
    const [rows, columns] = layer.shape;
    let d = "";
    for (let i = 0, at = 0; i < layer.runs.length; i += 2) {
      at += layer.runs[i];
      for (const end = at + layer.runs[i + 1]; at < end; ) {
        const count = Math.min(end - at, columns - (at % columns));
        d += `M${at % columns} ${rows - Math.floor(at / columns)}h${count}v-1h${-count}z`;
        at += count;
      }
    }
    const scale = `scale(${box.width / columns} ${box.height / rows})`;
    const group = svg("g", parent, { transform: scale, "shape-rendering": "crispEdges" });
    solid(group, d, { ...layer, opacity: layer.fill });
  }

  // Lines go in the clipped `parent`. Markers go `above` it, so that one on the edge is whole.
  function mark(parent, above, layer, box, step) {
    if (layer.kind === "cells") return cells(parent, layer, box);
    for (const rings of layer.sets ?? []) {
      stroke(parent, rings.map((ring) => trace(unpack(ring, box)) + "z").join(""), layer);
    }
    if (layer.kind === "text") return;
    const inside = ([x, y]) => x >= 0 && y >= 0 && x <= box.width && y <= box.height;
    let newest = [];
    layer.lines?.forEach((line, i) => {
      let points = unpack(line, box);
      if (layer.kind === "path") {
        if (step < layer.first[i]) return;
        points = points.slice(0, step - layer.first[i] + 1);
        newest = points.slice(-1);
      }
      if (layer.kind === "points") markers(above, points.filter(inside), layer.marker, layer);
      else if (layer.kind === "arrow") arrow(parent, points, layer);
      else stroke(parent, trace(points) + (layer.kind === "polygon" ? "z" : ""), layer);
      if (layer.dots) dots(above, points.filter(inside), layer);
    });
    if (box.stepped && newest.some(inside)) markers(above, newest, "dot", layer);
  }

  // Writes a mark's text inside the panel, moving it up or down if it would cover earlier text.
  function annotate(parent, layer, box, taken) {
    const side = (layer.side ?? "ne").replace("centre", "");
    const dx = side.includes("e") - side.includes("w");
    const dy = side.includes("s") - side.includes("n");
    const style = `fill:${paint(layer.colour)}`;
    const node = svg("text", parent, { class: "mcopt-note", style }, layer.text);
    const half = node.getComputedTextLength() / 2;
    const [[u, v]] = unpack(layer.anchor, box);
    const x = clamp(u + dx * (half + (dy ? 5 : 9)), half + 3, box.width - half - 3);
    const heights = [0, 1, -1, 2, -2].map((shift) =>
      clamp(v + dy * (dx ? 11 : 15) + 15 * shift * (dy || 1), 10, box.height - 10),
    );
    const clear = (y) => taken.every((t) => Math.abs(t.x - x) > t.half + half || Math.abs(t.y - y) > 14);
    const y = heights.find(clear) ?? heights[0];
    taken.push({ x, y, half });
    fill(node, null, { x, y: y + 4.5 }, layer.text);
  }

  // ---- Panels ----

  function measure(axes, width) {
    const left = 28 + 6.6 * Math.max(3, ...axes.yticks.map(([, label]) => label.length));
    const box = { left, top: axes.title ? 26 : 8, width: Math.max(width - left - 12, 40) };
    if (axes.aspect) {
      box.height = Math.min(box.width * axes.aspect, TALLEST);
      box.left += (box.width - box.height / axes.aspect) / 2;
      box.width = box.height / axes.aspect;
    }
    return box;
  }

  function drawAxes(group, axes, box) {
    const { width, height } = box;
    let [grid, rules] = ["", axes.map ? `M0 0H${width}V${height}H0z` : `M0 0V${height}H${width}`];
    const longest = Math.max(...axes.xticks.map(([, label]) => label.length));
    const crowded = axes.xticks.length * (6.6 * longest + 6) > width;
    axes.xticks.forEach(([place, label], i) => {
      const x = (place / SIDE) * width;
      grid += `M${x} 0V${height}`;
      rules += `M${x} ${height}v4`;
      if (!(crowded && i % 2)) svg("text", group, { class: "mcopt-tick", x, y: height + 17 }, label);
    });
    for (const [place, label] of axes.yticks) {
      const y = (1 - place / SIDE) * height;
      grid += `M0 ${y}H${width}`;
      rules += `M0 ${y}h-4`;
      svg("text", group, { class: "mcopt-tick mcopt-end", x: -7, y: y + 4 }, label);
    }
    if (!axes.map) svg("path", group, { class: "mcopt-rule", d: grid, opacity: 0.35 });
    svg("path", group, { class: "mcopt-rule", d: rules });
    const gap = 16 + 6.6 * Math.max(3, ...axes.yticks.map(([, label]) => label.length));
    const upright = axes.ylabel.length <= 2 ? "" : "rotate(-90)";
    svg("text", group, { x: width / 2, y: height + 35 }, axes.xlabel);
    svg("text", group, { transform: `translate(${-gap} ${height / 2})${upright}` }, axes.ylabel);
    svg("text", group, { class: "mcopt-title", x: width / 2, y: -10 }, axes.title);
  }

  // Draws the panels in rows, and returns where the first one lies.
  function drawPanels(canvas, frame, width, step, stepped) {
    const columns = width < 540 ? 1 : frame.length === 3 && width >= 660 ? 3 : Math.min(frame.length, 2);
    const boxes = frame.map(([axes]) => measure(axes, (width + GUTTER) / columns - GUTTER));
    const top = Math.max(...boxes.map((box) => box.top));
    const usual = clamp(boxes[0].width * (columns > 1 ? 0.85 : 0.6), 190, 300);
    canvas.replaceChildren();
    let y = 0;
    for (let first = 0; first < frame.length; first += columns) {
      const row = boxes.slice(first, first + columns);
      const height = Math.max(...row.map((box) => box.height ?? 0));
      row.forEach((box, column) => {
        const [axes, ...layers] = frame[first + column];
        box.height ??= Math.max(height || usual, 190);
        Object.assign(box, { left: box.left + (column * (width + GUTTER)) / columns, top: y + top, stepped });
        const group = svg("g", canvas, { transform: `translate(${box.left} ${box.top})` });
        drawAxes(group, axes, box);
        const clip = svg("svg", group, { role: "none", width: box.width, height: box.height });
        const [above, taken] = [svg("g", group), []];
        const shown = layers.filter((layer) => visible(layer, step));
        for (const layer of shown) mark(clip, above, layer, box, step);
        for (const layer of shown) {
          if (layer.anchor && step >= (layer.last ?? 0)) annotate(group, layer, box, taken);
        }
        box.group = group;
      });
      y += top + Math.max(...row.map((box) => box.height)) + 42;
    }
    canvas.setAttribute("height", y);
    return boxes[0];
  }

  function drawLegend(legend, layers) {
    legend.replaceChildren();
    for (const [label, layer] of new Map(layers.filter((l) => l.label).map((l) => [l.label, l]))) {
      const entry = html("span", legend);
      const key = svg("svg", entry, { width: 24, height: 16, "aria-hidden": true });
      if (layer.kind === "points") markers(key, [[12, 8]], layer.marker, layer);
      else if (layer.kind === "arrow") arrow(key, [[1, 8], [23, 8]], layer);
      else if (layer.kind === "cells") solid(key, "M3 2h18v12H3z", { ...layer, opacity: layer.fill });
      else stroke(key, layer.fill ? "M3 2h18v12H3z" : "M1 8H23", layer);
      if (layer.dots) dots(key, [[12, 8]], layer);
      entry.append(label);
    }
  }

  function drawReadouts(readouts, layers, error) {
    readouts.replaceChildren();
    if (error) return html("div", readouts, { class: "mcopt-error" }, error);
    for (const { items } of layers.filter((layer) => layer.items)) {
      const line = html("div", readouts);
      for (const [lead, value] of items) {
        const item = html("span", line, {}, lead || value);
        if (lead) html("b", item, {}, value);
      }
    }
  }

  // ---- Controls. Each returns a function that shows a setting. ----

  let serial = 0;
  function labelled(parent, label, tag, attributes) {
    const id = `mcopt-${Math.random().toString(36).slice(2)}-${serial++}`;
    const row = html("div", parent, { class: "mcopt-control" });
    html("label", row, { for: id }, label);
    return [html(tag, row, { id, ...attributes }), row];
  }

  function slider(parent, { label, names }, change) {
    const [input, row] = labelled(parent, label, "input", { type: "range", max: names.length - 1 });
    const width = `min-width:${Math.min(Math.max(...names.map((name) => name.length)), 18)}ch`;
    const output = html("span", row, { class: "mcopt-value", style: width, "aria-hidden": true });
    input.addEventListener("input", () => change(Number(input.value)));
    return (index) => {
      input.value = index;
      input.setAttribute("aria-valuetext", (output.textContent = names[index]));
    };
  }

  function dropdown(parent, { label, names }, change) {
    const [select] = labelled(parent, label, "select");
    names.forEach((name, value) => html("option", select, { value }, name));
    select.addEventListener("change", () => change(select.selectedIndex));
    return (index) => (select.selectedIndex = index);
  }

  function coordinates(parent, { label, points }, change) {
    const named = (which) => ({ type: "number", step: "any", "aria-label": `${label}, ${which} coordinate` });
    const [first, row] = labelled(parent, label, "input", named("first"));
    const inputs = [first, html("input", row, named("second"))];
    row.addEventListener("change", () => {
      const point = inputs.map((input) => input.valueAsNumber);
      if (point.every(Number.isFinite)) change(point);
    });
    let shown;
    return (setting) => {
      const point = points[setting] ?? setting;
      if (String(point) !== shown) inputs.forEach((input, i) => (input.value = point[i]));
      shown = String(point); // An unchanged point must not wipe out what is being typed.
    };
  }

  // The step is Infinity while the slider is at its end, so that it stays there when a run grows.
  function stepper(parent, { label, value }, redraw) {
    const [input, row] = labelled(parent, label, "input", { type: "range" });
    const output = html("span", row, { class: "mcopt-value mcopt-count", "aria-hidden": true });
    const button = html("button", row, { type: "button" }, "Play");
    let [step, last, timer] = [value ?? Infinity, 0, null];
    const stop = () => {
      clearInterval(timer);
      timer = null;
      button.textContent = "Play";
    };
    const go = (to) => {
      step = to < last ? to : Infinity;
      if (to >= last) stop();
      redraw();
    };
    input.addEventListener("input", () => {
      stop();
      go(Number(input.value));
    });
    button.addEventListener("click", () => {
      if (timer) return stop();
      const stride = Math.ceil(last / 200);
      button.textContent = "Pause";
      timer = setInterval(() => go(step + stride), clamp(7000 / last, 40, 700));
      go(step < last ? step + 1 : 0);
    });
    const show = (end) => {
      input.max = last = end;
      input.value = Math.min(step, last);
      input.setAttribute("aria-valuetext", (output.textContent = `${input.value} of ${last}`));
      return Number(input.value);
    };
    return { show, stop };
  }

  // ---- The viewer ----

  // Builds a figure in `root`. It calls `request` with the settings whenever a control moves, and
  // whoever holds the frames answers with `show`. A `live` figure can start from any point.
  function viewer(root, spec, live, request) {
    const body = html("div", null, { class: "mcopt-body" });
    root.prepend(body);
    const controls = html("div", body, { class: "mcopt-controls" });
    const legend = html("div", body, { class: "mcopt-legend" });
    const canvas = svg("svg", body, { class: "mcopt-canvas", role: "img", "aria-label": spec.alt });
    const readouts = html("div", body, { class: "mcopt-readouts", "aria-live": "polite" });
    let [settings, frame, error, box, width] = [spec.settings];

    const change = (index, setting) => {
      if (String(setting) === String(settings[index])) return;
      settings = settings.map((old, i) => (i === index ? setting : old));
      displays[index](setting);
      request(settings);
    };
    const displays = spec.controls.map((control, index) => {
      const build = { slider, dropdown, point: live ? coordinates : dropdown }[control.kind];
      return build(controls, control, (setting) => change(index, setting));
    });
    const steps = spec.steps && stepper(controls, spec.steps, draw);
    controls.addEventListener("keydown", (event) => {
      // JupyterLab and the book's theme would take the arrow keys for themselves.
      if (event.key !== "Escape") event.stopPropagation();
    });

    const pointer = spec.controls.findIndex((control) => control.kind === "point");
    const places = () => {
      const [left, right, bottom, top] = frame[0][0].window;
      return spec.controls[pointer].points.map(([x, y]) => [
        ((x - left) / (right - left)) * box.width,
        ((top - y) / (top - bottom)) * box.height,
      ]);
    };
    function pick(event) {
      const corner = canvas.getBoundingClientRect();
      const [u, v] = [event.clientX - corner.left - box.left, event.clientY - corner.top - box.top];
      if (u < 0 || v < 0 || u > box.width || v > box.height) return;
      if (!live) {
        const distances = places().map(([x, y]) => Math.hypot(x - u, y - v));
        return change(pointer, distances.indexOf(Math.min(...distances)));
      }
      const [left, right, bottom, top] = frame[0][0].window;
      const along = (from, to, share) => {
        const digits = clamp(Math.ceil(2.5 - Math.log10(Math.abs(to - from))), 0, 100);
        return Number((from + share * (to - from)).toFixed(digits));
      };
      change(pointer, [along(left, right, u / box.width), along(top, bottom, v / box.height)]);
    }
    if (pointer >= 0) {
      canvas.addEventListener("click", pick);
      canvas.addEventListener("mousemove", (event) => event.buttons === 1 && pick(event));
    }

    function draw() {
      if (!frame) return;
      const layers = frame.flat();
      const last = layers.reduce((most, layer) => Math.max(most, layer.last ?? layer.since ?? 0), 0);
      const step = steps ? steps.show(last) : last;
      const resized = width !== body.clientWidth;
      width = body.clientWidth;
      drawLegend(legend, layers);
      box = drawPanels(canvas, frame, width || 640, step, Boolean(steps));
      if (pointer >= 0) {
        const area = { class: "mcopt-target", width: box.width, height: box.height };
        for (const [cx, cy] of live ? [] : places()) {
          svg("circle", box.group, { class: "mcopt-choice", cx, cy, r: box.width < 400 ? 2.5 : 3 });
        }
        svg("rect", box.group, area);
      }
      drawReadouts(readouts, layers.filter((layer) => visible(layer, step)), error);
      // The readouts keep their greatest height, so that the page below does not jump about.
      readouts.style.minHeight = resized ? "" : readouts.style.minHeight;
      readouts.style.minHeight = `${readouts.offsetHeight}px`;
    }
    const observer = new ResizeObserver(() => body.clientWidth !== width && requestAnimationFrame(draw));
    observer.observe(body);

    return {
      show(...state) {
        [frame, settings, error] = state;
        displays.forEach((display, i) => display(settings[i]));
        draw();
      },
      close() {
        observer.disconnect();
        steps?.stop();
      },
    };
  }
  globalThis.mcoptViewer = viewer;

  // A static figure carries all its frames, in the order of an odometer over the controls.
  function start() {
    for (const script of document.querySelectorAll(":is(.mcopt-figure, .mcopt-still) > script")) {
      const root = script.parentNode;
      if (root.querySelector(".mcopt-body")) continue;
      const { spec, frames, layers } = JSON.parse(script.textContent);
      const request = (settings) => {
        const index = settings.reduce((sum, at, i) => sum * spec.controls[i].names.length + at, 0);
        figure.show(frames[index].map((panel) => panel.map((i) => layers[i])), settings);
      };
      const figure = viewer(root, spec, false, request);
      request(spec.settings);
    }
  }
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
