// Building the page. Text only ever becomes text nodes, so no name can be taken for markup.
const SVG_TAGS = new Set(["svg", "path", "rect", "circle", "title"]);

function element(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node[name] = value;
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

const byId = (id) => document.getElementById(id);

// A card is made once and then updated, so that focus and open panels survive a new selection.
function emptyCard(id, size = "") {
  const tools = element(
    "div", { class: "tools" },
    element("details", {}, element("summary", {}, "SQL"), element("pre", { tabindex: 0 })),
    element("button", { type: "button" }),
  );
  const plot = element("div", { class: "plot", role: "img" });
  return element("article", { id, class: `card ${size}` }, element("h3"), element("p", { class: "unit" }), plot, tools);
}

function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "text/csv" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

function fillCard(card, { title, unit, data, draw }) {
  card.querySelector("h3").textContent = title;
  card.querySelector(".unit").textContent = unit;
  card.querySelector("pre").textContent = data.sql;
  const button = card.querySelector(".tools button");
  button.textContent = text("download");
  button.onclick = () => download(`${card.id}.csv`, csv(data));
  const plot = card.querySelector(".plot");
  plot.setAttribute("aria-label", `${title}. ${unit}`);
  return draw(plot);
}

function table(header, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell ?? "")));
  const body = element("table", {}, row("th", header), ...rows.map((cells) => row("td", cells)));
  return element("div", { class: "scroll", tabindex: 0 }, body);
}
