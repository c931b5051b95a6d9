// The regions compared: a map where there are boundaries, and a ranking.
const MEASURES = ["change_pct", "aged_65_plus_pct", "new_homes_per_1000"];
const DIVERGING = ["#a85200", "#dd9339", "#f5d9ad", "#c3dcee", "#5fa3d0", "#0b5c94"];
const SEQUENTIAL = ["#e1edf6", "#b7d5ea", "#84b8dc", "#4c96c8", "#1670ad", "#0a4571"];
const RANKED_AT_EACH_END = 9;

// The given regions in the chosen year, or in the scenario's last year with regions.
function comparison(regions) {
  const years = pluck(select("structure", { scenario: state.scenario, region: regions[0] ?? "" }).rows, "year");
  const year = Math.min(state.year, Math.max(release.about.base_year, ...years));
  const data = select("structure", { scenario: state.scenario, year, region: regions });
  data.rows = data.rows.filter((row) => row[state.measure] !== null);
  return { data, unit: text(`${state.measure}_unit`, year, release.about.base_year) };
}

const isWithin = (code) => Boolean(code) && (code === state.region || isWithin(release.regions.get(code)?.parent));
const isSigned = () => state.measure !== "aged_65_plus_pct";

// Six classes of equal width. A measure with a sign has three on each side of zero.
function classes(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const width = Number(((isSigned() ? Math.max(-low, high) / 3.5 : (high - low) / 6) || 1).toPrecision(1));
  const middle = isSigned() ? 0 : Math.round((low + high) / 2 / width) * width;
  const limits = [-2, -1, 0, 1, 2].map((n) => middle + n * width);
  const colors = isSigned() ? DIVERGING : SEQUENTIAL;
  return { limits, colors, digits: width < 1 ? 1 : 0, colorOf: (value) => colors[limits.filter((limit) => value >= limit).length] };
}

function mapCard() {
  const paths = new Map(release.map?.paths ?? []);
  const parents = new Set([...paths.keys()].map((code) => release.regions.get(code).parent));
  const { data, unit } = comparison([...paths.keys()].filter((code) => !parents.has(code)));
  return card(state.measure, unit, data, (node) => {
    const { limits, colors, digits, colorOf } = classes(pluck(data.rows, state.measure));
    const isMarked = (row) => state.region !== release.about.region && isWithin(row.region);
    const shape = (tag, row, place) => element(
      tag,
      { ...place, fill: colorOf(row[state.measure]), class: isMarked(row) ? "chosen" : "", onclick: () => choose({ region: row.region }) },
      element("title", {}, `${nameOf(row.region)}: ${number(row[state.measure], 1)}`),
    );
    const rows = [...data.rows].sort((a, b) => isMarked(a) - isMarked(b));
    const shapes = rows.map((row) => shape("path", row, { d: paths.get(row.region) }));
    const frames = release.map.frames.map(([x, y, width, height]) => element("rect", { x, y, width, height }));
    const svg = element("svg", { viewBox: `0 0 ${release.map.size.join(" ")}` }, ...frames, ...shapes);
    const scale = colors.map((color, i) => element(
      "span", { style: `border-color: ${color}` }, i ? `≥ ${number(limits[i - 1], digits)}` : `< ${number(limits[0], digits)}`,
    ));
    node.classList.add("map");
    node.replaceChildren(svg, element("div", { class: "scale" }, ...scale));
    // A city-sized region would be lost among provinces, so it gets a dot.
    shapes.forEach((path, i) => {
      const { x, y, width, height } = path.getBBox();
      if (width + height < 16 && rows.length < 150) svg.append(shape("circle", rows[i], { cx: x + width / 2, cy: y + height / 2, r: 9 }));
    });
  });
}

function rankingCard() {
  const chosen = release.regions.get(state.region);
  const all = [...release.regions.values()].filter((row) => (chosen.is_charted ? row.is_charted : row.parent === chosen.parent));
  const level = chosen.level || Math.max(...pluck(all, "level"));
  const { data, unit } = comparison(pluck(all.filter((row) => row.level === level), "region"));
  const rows = [...data.rows].sort((a, b) => b[state.measure] - a[state.measure]).filter(
    (row, i, { length }) => i < RANKED_AT_EACH_END || i >= length - RANKED_AT_EACH_END || row.region === state.region,
  );
  const values = pluck(rows, state.measure);
  const colors = rows.map((row, i) => (row.region === state.region ? INK : values[i] < 0 ? ORANGE : BLUE));
  const draw = rankedBars(pluck(rows, "region").map(nameOf), values, colors, values.map((n) => number(n, 1)));
  return { title: `${text(state.measure)}: ${text("ranking").toLowerCase()}`, unit, data: rows.length > 1 ? data : { rows: [] }, draw };
}

function showMeasures(node) {
  const hasHomes = release.tables.homes.length > 0;
  if (!node.children.length) {
    const offered = MEASURES.filter((measure) => hasHomes || measure !== "new_homes_per_1000");
    node.append(...offered.map((measure) => element("button", { type: "button", value: measure, onclick: () => choose({ measure }) })));
  }
  for (const button of node.children) {
    button.textContent = text(button.value);
    button.setAttribute("aria-pressed", button.value === state.measure);
  }
}
