// The network: links, next hops for one destination, the message that has just arrived, and any loop.
function linksNow(places) {
  if (!animation.paths) return [...run.links.values()];
  const inRange = (one, another) =>
    Math.hypot(places[one][0] - places[another][0], places[one][1] - places[another][1]) <= animation.range;
  return nodes.flatMap(one =>
    nodes.filter(another => one < another && inRange(one, another)).map(another => [one, another, true]),
  );
}

function drawNetwork() {
  const svg = byId("network");
  const { width, height } = svg.getBoundingClientRect();
  const isClose = closeUp && !byId("whole").checked;
  const crowd = isClose ? Math.max(13, 2 * actors.length) : nodes.length;
  const radius = crowd <= 12 ? 17 : crowd <= 80 ? 9 : 4;
  const margin = crowd <= 12 ? 56 : 24;
  const [[left, right], [bottom, top]] = isClose ? closeUp : extent;
  const scale = Math.min((width - 2 * margin) / (right - left || 1e-9), (height - 2 * margin) / (top - bottom || 1e-9));
  const places = placesAt(run.time);
  const links = linksNow(places);
  const wrong = culprits();
  const looping = new Set(loops().flatMap(loop => loop.map((node, at) => `${node} ${loop[(at + 1) % loop.length]}`)));
  const points = places.map(([x, y]) => [
    width / 2 + (x - (left + right) / 2) * scale,
    height / 2 - (y - (top + bottom) / 2) * scale,
  ]);
  svg.replaceChildren();

  add(svg, "path", {
    class: "link",
    opacity: links.length > 5 * nodes.length ? 0.5 : 1,
    d: links.map(([one, another]) => `M${points[one]} L${points[another]}`).join(""),
  });
  for (const [from, to] of links.filter(([, , twoWay]) => !twoWay))
    arrow(svg, "link", points[from], points[to], radius);

  const linked = new Set(links.map(([one, another]) => linkKey(one, another)));
  for (const [one, another, label] of crowd <= 24 ? animation.costs : []) {
    const [x, y] = [0, 1].map(axis => (points[one][axis] + points[another][axis]) / 2);
    if (linked.has(linkKey(one, another))) add(svg, "text", { x, y, class: "cost halo small" }, shorten(label, 24));
  }

  const hops = add(svg, "g");
  const bodies = add(svg, "g");
  const alarms = add(svg, "g");
  for (const node of nodes) {
    for (const next of nextHops(node)) {
      const isWrong = looping.has(`${node} ${next}`);
      const kind = `hop ${isWrong ? "wrong" : ""} ${linked.has(linkKey(node, next)) ? "" : "broken"}`;
      arrow(isWrong ? alarms : hops, kind, points[node], points[next], radius + 1, radius * 1.2);
    }
  }

  const frame = run.frame;
  if (frame?.from !== undefined) {
    const [x, y] = arrow(
      alarms,
      frame.lost ? "lost" : "flight",
      points[frame.from],
      points[frame.node],
      radius + 1,
      radius * 4,
    );
    add(alarms, "text", { x, y, class: "halo small" }, frame.label);
  }

  // Where nodes overlap, those that matter now are on top.
  const weight = node => (node === frame?.node) + wrong.has(node) + (node === run.destination);
  for (const node of nodes.toSorted((one, another) => weight(one) - weight(another))) {
    const [x, y] = points[node];
    const roles = { acting: node === frame?.node, target: node === run.destination, wrong: wrong.has(node) };
    const marks = Object.keys(roles).filter(role => roles[role]);
    const fits = radius > 4 && names[node].length <= radius / 4;
    const group = add(bodies, "g", { class: `node ${marks.join(" ")}` });
    add(group, "circle", { cx: x, cy: y, r: radius });
    add(group, "title", {}, names[node]);
    if (fits || crowd <= 24 || marks.length > 0) {
      add(
        group,
        "text",
        { x, y: fits ? y : y + radius + 9, class: `${fits ? "" : "halo"} ${crowd <= 12 ? "" : "small"}` },
        shorten(names[node], 18),
      );
    }
    group.onpointerdown = () => pin(node);
  }

  byId("loop").textContent = loops()
    .map(loop => `loop: ${[...loop, loop[0]].map(node => names[node]).join(" → ")}`)
    .join("; ");
}
