// Where the nodes are: on their paths if they have any, and otherwise placed so that distance follows hop count.
function positionOnPath(path, time) {
  const next = path.findIndex(([at]) => at > time);
  if (next <= 0) return path.at(next).slice(1);
  const [t1, x1, y1] = path[next - 1];
  const [t2, x2, y2] = path[next];
  const share = (time - t1) / (t2 - t1);
  return [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];
}

// A link that ever exists counts, so that nodes stay put when links change.
function hopDistances() {
  const neighbours = nodes.map(() => []);
  for (const [one, another] of [
    ...animation.links,
    ...frames.filter(frame => frame.link).map(frame => [frame.node, frame.link[0]]),
  ]) {
    neighbours[one].push(another);
    neighbours[another].push(one);
  }
  return nodes.map(start => {
    const distance = nodes.map(node => (node === start ? 0 : -1));
    const queue = [start];
    for (const node of queue) {
      for (const next of neighbours[node].filter(other => distance[other] < 0)) {
        distance[next] = distance[node] + 1;
        queue.push(next);
      }
    }
    return distance;
  });
}

// Stress minimisation by gradient descent over pairs (Zheng, Pawar and Goodman, "Graph Drawing by Stochastic Gradient
// Descent").
function placeByHops() {
  const places = nodes.map(node => [Math.sqrt(node) * Math.cos(node * 2.4), Math.sqrt(node) * Math.sin(node * 2.4)]);
  if (nodes.length > 1500) return places;
  const distances = hopDistances();
  const farthest = Math.max(1, ...distances.map(row => Math.max(...row)));
  const rounds = nodes.length > 300 ? 15 : 100;
  let seed = 1;
  const anyNode = () => {
    seed = (seed * 48271) % 2147483647;
    return seed % nodes.length;
  };
  for (let round = 0; round < rounds; round++) {
    const rate = farthest ** 2 * (0.01 / farthest ** 2) ** (round / (rounds - 1));
    for (let count = 0; count < nodes.length ** 2 + 20; count++) {
      const one = anyNode();
      const another = anyNode();
      const isApart = distances[one][another] < 0;
      const wanted = isApart ? Math.max(1, farthest / 6) : distances[one][another];
      const [p, q] = [places[one], places[another]];
      const actual = Math.hypot(p[0] - q[0], p[1] - q[1]);
      if (actual === 0 || (isApart && actual > wanted && actual < farthest)) continue;
      const pull =
        (Math.min(1, rate / wanted ** 2) * (actual - (isApart && actual > wanted ? farthest : wanted))) / actual / 2;
      for (const axis of [0, 1]) {
        const move = pull * (p[axis] - q[axis]);
        p[axis] -= move;
        q[axis] += move;
      }
    }
  }
  return turnedFlat(places);
}

// Turns the drawing so that its long axis lies flat, with the first node on the left.
function turnedFlat(places) {
  const mean = value => places.reduce((sum, place) => sum + value(place), 0) / places.length;
  const [cx, cy] = [mean(([x]) => x), mean(([, y]) => y)];
  const angle =
    Math.atan2(
      2 * mean(([x, y]) => (x - cx) * (y - cy)),
      mean(([x, y]) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const turned = places.map(([x, y]) => [
    (x - cx) * Math.cos(angle) + (y - cy) * Math.sin(angle),
    (y - cy) * Math.cos(angle) - (x - cx) * Math.sin(angle),
  ]);
  return turned.map(([x, y]) => [turned[0][0] > 0 ? -x : x, y]);
}

const fixedPlaces = animation.paths ? null : placeByHops();
const placesAt = time => fixedPlaces ?? animation.paths.map(path => positionOnPath(path, time));
const extentOf = (places, margin) =>
  [0, 1].map(axis =>
    places.reduce(
      ([least, most], place) => [Math.min(least, place[axis] - margin), Math.max(most, place[axis] + margin)],
      [Infinity, -Infinity],
    ),
  );
const extent = extentOf(fixedPlaces ?? animation.paths.flat().map(point => point.slice(1)), 0);

// A short trace on a large network is seen best from close by.
const actors = [...new Set([...frames.map(frame => frame.node), ...(animation.culprits ?? [])])];
const closeUp =
  fixedPlaces && nodes.length > 24 && actors.length > 0 && actors.length < nodes.length / 2
    ? extentOf(
        actors.map(node => fixedPlaces[node]),
        0.6,
      )
    : null;
