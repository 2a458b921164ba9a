// The animation, and the state of the network at any of its steps. Step 0 is the start, and step n follows event n.
const animation = JSON.parse(document.getElementById("animation").textContent);
const { names, frames } = animation;
const nodes = names.map((_, node) => node);
const isTimed = frames.length > 0 && frames[0].at !== undefined;
const byId = id => document.getElementById(id);
const rowKey = (table, key) => JSON.stringify([table, key]);
const linkKey = (one, another) => Math.min(one, another) * names.length + Math.max(one, another);

const run = {
  step: 0,
  time: 0,
  destination: animation.destination,
  rows: nodes.map(() => new Map()),
  hops: nodes.map(() => new Map()),
  links: new Map(animation.links.map(link => [linkKey(link[0], link[1]), link])),
  get frame() {
    return frames[this.step - 1];
  },
};

function put(map, key, value) {
  if (value === undefined) map.delete(key);
  else map.set(key, value);
}

// Applies a frame, and leaves in it what is needed to take it back.
function apply(frame) {
  frame.undo = [];
  const change = (map, key, value) => {
    frame.undo.push([map, key, map.get(key)]);
    put(map, key, value);
  };
  for (const [table, key, value] of frame.rows ?? [])
    change(run.rows[frame.node], rowKey(table, key), value ?? undefined);
  for (const [destination, ...next] of frame.hops ?? [])
    change(run.hops[frame.node], destination, next.length > 0 ? next : undefined);
  if (frame.link)
    change(
      run.links,
      linkKey(frame.node, frame.link[0]),
      frame.link[1] ? [frame.node, frame.link[0], true] : undefined,
    );
}

function seek(step) {
  step = Math.max(0, Math.min(frames.length, step));
  while (run.step < step) apply(frames[run.step++]);
  while (run.step > step) frames[--run.step].undo.forEach(([map, key, value]) => put(map, key, value));
  run.time = (run.frame ?? frames[0])?.at ?? 0;
}

// A node's next hops for the chosen destination, the preferred one first.
const nextHops = node => run.hops[node].get(run.destination) ?? [];

// Cycles of next hops for the chosen destination: one for each hop that leads a depth-first walk back onto itself.
function loops() {
  const found = [];
  const met = new Set([run.destination]);
  const path = [];
  const walk = node => {
    met.add(node);
    path.push(node);
    for (const next of nextHops(node)) {
      if (!met.has(next)) walk(next);
      else if (path.includes(next)) found.push(path.slice(path.indexOf(next)));
    }
    path.pop();
  };
  for (const start of nodes) if (!met.has(start)) walk(start);
  return found;
}

const culprits = () => new Set([...loops().flat(), ...(run.step === frames.length ? (animation.culprits ?? []) : [])]);
const shorten = (text, most) => (text.length > most ? text.slice(0, most - 1) + "…" : text);

// Every element is made here, and text goes in only as text.
function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// An arrow that stops short of both ends by `gap`, and bends to its left by `bend`.
function arrow(parent, kind, [x1, y1], [x2, y2], gap = 0, bend = 0) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const middle = [(x1 + x2) / 2 + (bend * (y2 - y1)) / length, (y1 + y2) / 2 - (bend * (x2 - x1)) / length];
  const towardsMiddle = (x, y, distance) => {
    const share = distance / (Math.hypot(middle[0] - x, middle[1] - y) || 1);
    return [x + (middle[0] - x) * share, y + (middle[1] - y) * share];
  };
  gap = Math.min(gap, length / 3);
  const tip = towardsMiddle(x2, y2, gap);
  const neck = towardsMiddle(x2, y2, gap + 8);
  const wing = [(tip[1] - neck[1]) / 2, (neck[0] - tip[0]) / 2];
  const group = add(parent, "g", { class: `arrow ${kind}` });
  add(group, "path", { d: `M${towardsMiddle(x1, y1, gap)} Q${middle} ${neck}` });
  add(group, "polygon", {
    points: `${tip} ${neck[0] + wing[0]},${neck[1] + wing[1]} ${neck[0] - wing[0]},${neck[1] - wing[1]}`,
  });
  return middle;
}

animation.start.forEach(apply);
