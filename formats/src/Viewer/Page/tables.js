// Each node's tables, with what the present event changed.
const pinned = new Set();
const collator = new Intl.Collator("en", { numeric: true });

function pin(node) {
  if (!pinned.delete(node)) pinned.add(node);
  draw();
}

function drawCard(parent, node, isWrong) {
  const rows = run.rows[node];
  const isActing = node === run.frame?.node;
  const earlier = new Map(
    isActing ? run.frame.undo.filter(([map]) => map === rows).map(([, key, value]) => [key, value]) : [],
  );
  const card = add(parent, "div", { class: `card ${isActing ? "acting" : ""} ${isWrong ? "wrong" : ""}` });
  add(card, "h3", {}, names[node]);
  const table = add(card, "table");
  for (const key of [...new Set([...rows.keys(), ...earlier.keys()])].sort(collator.compare)) {
    const row = add(table, "tr", earlier.has(key) ? { class: "changed" } : {});
    add(row, "th", {}, JSON.parse(key).join(" "));
    const cell = add(row, "td", {}, rows.get(key) ?? "");
    if (earlier.get(key) !== undefined) add(cell, "del", {}, earlier.get(key));
  }
  const changed = card.querySelector(".changed");
  if (changed) card.scrollTop = changed.offsetTop - 60;
}

function drawTables() {
  const wrong = culprits();
  const frame = run.frame;
  const concerned = [...pinned, frame?.node, frame?.from, ...[...wrong].slice(0, 8), run.destination].filter(
    node => node !== undefined,
  );
  byId("tables").replaceChildren();

  // A few nodes keep their places. Among more, those concerned come first, where they can be seen.
  const shown = nodes.length <= 6 ? nodes : new Set([...concerned, ...(byId("everyone").checked ? nodes : [])]);
  for (const node of shown) drawCard(byId("tables"), node, wrong.has(node));
}
