// The message sequence chart: a window of events around the present one, with a lane for each node that takes part.
function windowOfEvents(height, width) {
  const count = Math.min(frames.length, Math.floor((height - 40) / 20));
  const mostLanes = Math.floor(width / 34);
  const eventsOf = size => {
    const first = Math.max(0, Math.min(frames.length - size, run.step - Math.ceil(size * 0.7)));
    const shown = frames.slice(first, first + size);
    const lanes =
      nodes.length <= 6
        ? nodes
        : [...new Set(shown.flatMap(frame => [frame.node, frame.from ?? frame.node]))].sort(
            (one, another) => one - another,
          );
    return lanes.length > mostLanes && size > 4 ? eventsOf(size - 1) : { first, shown, lanes };
  };
  return eventsOf(count);
}

function drawChart() {
  const svg = byId("chart");
  const { width, height } = svg.getBoundingClientRect();
  const gutter = 14 + 7 * `${frames.length}`.length;
  const { first, shown, lanes } = windowOfEvents(height, width - gutter);
  const laneWidth = (width - gutter - 8) / lanes.length;
  const rowHeight = Math.min(34, (height - 40) / Math.max(1, shown.length));
  const xOf = node => gutter + laneWidth * (lanes.indexOf(node) + 0.5);
  const yOf = number => Math.max(28, 32 + rowHeight * (number - first - 0.5));
  svg.replaceChildren();
  const [bands, lines, labels] = [add(svg, "g"), add(svg, "g"), add(svg, "g", { "pointer-events": "none" })];

  for (const node of lanes) {
    add(lines, "path", { class: "lane", d: `M${xOf(node)},28 V${height}` });
    const name = names[node];
    const most = Math.max(3, Math.floor(laneWidth / 7));

    // Addresses differ at their ends.
    add(
      add(
        svg,
        "text",
        { x: xOf(node), y: 16, "font-weight": "bold" },
        name.length > most ? "…" + name.slice(1 - most) : name,
      ),
      "title",
      {},
      name,
    );
  }

  shown.forEach((frame, index) => {
    const number = first + index + 1;
    const [x, y] = [xOf(frame.node), yOf(number)];
    const kind = `event ${number === run.step ? "current" : number > run.step ? "future" : ""}`;
    const band = add(bands, "g", { class: kind });
    const event = add(lines, "g", { class: kind });
    add(band, "rect", { x: 0, y: y - rowHeight / 2, width, height: rowHeight });
    add(band, "text", { x: gutter - 6, y, class: "number" }, number);
    if (number - 1 === animation.cycleStart)
      add(svg, "path", { class: "cycle", d: `M0,${y - rowHeight / 2} H${width}` });
    if (frame.from !== undefined)
      arrow(event, frame.lost ? "lost" : "", [xOf(frame.from), yOf(frame.sentIn)], [x, y], 3);
    add(event, "circle", { cx: x, cy: y, r: 3 });

    // The label goes on the side that the arrow leaves free, unless the edge is there.
    const label = shorten(frame.label + (frame.lost ? " lost" : ""), 28);
    const room = 6 * label.length + 8;
    const isLeft = x + room > width || (frame.from !== undefined && xOf(frame.from) > x && x - room > gutter);
    add(
      add(labels, "g", { class: kind }),
      "text",
      { x: x + (isLeft ? -6 : 6), y: y - 5, class: "halo small", style: `text-anchor: ${isLeft ? "end" : "start"}` },
      label,
    );
    for (const part of [band, event]) {
      add(part, "title", {}, frame.text);
      part.onpointerdown = () => go(number);
    }
  });
}
