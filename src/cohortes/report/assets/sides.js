// Scenarios and regions side by side, as tables.
const PLACE_COLUMNS = ["name", "level", "population", "p10", "p90", "change_pct", "aged_65_plus_pct", "households"];
const MOST_PLACES = 200;
const listing = { sought: "", key: "population", sign: -1 };

// Each scenario's difference from the chosen one is that of its births, deaths and migration so far.
function showScenarios(node) {
  const { region, year } = state;
  const flows = select("components", { region }).rows.filter((row) => row.year < year);
  const totals = select("population", { region, year }).rows.filter((row) => row.scenario !== "observed").map((row) => {
    const sum = (key) => ofScenario(flows, row.scenario).reduce((total, each) => total + each[key], 0);
    return { ...row, births: sum("births"), deaths: -sum("deaths") };
  });
  const [chosen] = ofScenario(totals, state.scenario);
  const rows = totals.sort((a, b) => b.population - a.population).map((row) => {
    const [all, births, deaths] = ["population", "births", "deaths"].map((key) => row[key] - chosen[key]);
    const differences = flows.length ? [all, births, deaths, all - births - deaths] : [all];
    return [row.scenario, number(row.population), ...differences.map((n) => number(n, 0, "exceptZero"))];
  });
  const header = ["scenario", "population", "difference", ...(flows.length ? ["from_births", "from_deaths", "from_migration"] : [])];
  node.replaceChildren(
    element("h3", {}, text("scenarios")),
    element("p", { class: "unit" }, text("scenarios_unit", nameOf(region), year, state.scenario)),
    table(header.map((key) => text(key)), rows),
  );
}

const folded = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function showPlaces(node) {
  if (!node.children.length) {
    const oninput = (event) => showPlaces(node, Object.assign(listing, { sought: folded(event.target.value) }));
    node.append(element("h3"), element("p", { class: "unit" }), element("input", { type: "search", oninput }), element("div"));
  }
  const all = select("places", { scenario: state.scenario }).rows;
  const deepest = all.reduce((level, row) => Math.max(level, row.level), 0);
  const year = all.reduce((last, row) => (row.level === deepest && row.year <= state.year ? Math.max(last, row.year) : last), 0);
  const { sought, key, sign } = listing;
  const found = all.filter((row) => row.year === year && (folded(row.name).includes(sought) || folded(row.place) === sought));
  found.sort((a, b) => sign * (key === "name" ? a.name.localeCompare(b.name, state.lang) : a[key] - b[key]));
  const columns = PLACE_COLUMNS.filter((column) => all.some((row) => row[column] !== null));
  const header = columns.map((column) => element("button", {
    type: "button", value: column,
    onclick: () => {
      Object.assign(listing, { key: column, sign: column === key ? -sign : column === "name" ? 1 : -1 });
      showPlaces(node);
      node.querySelector(`th button[value=${column}]`).focus();
    },
  }, text(`places_${column}`) + (column === key ? (sign > 0 ? " ▲" : " ▼") : "")));
  const named = (row) => {
    const { is_charted: isCharted, parent } = release.regions.get(row.place);
    const onclick = () => {
      choose({ region: row.place });
      scrollTo(0, 0);
    };
    return element("button", { type: "button", onclick }, isCharted ? row.name : `${row.name} (${nameOf(parent)})`);
  };
  const rows = found.slice(0, MOST_PLACES).map((row) => columns.map(
    (column) => (column === "name" ? named(row) : number(row[column], column.endsWith("_pct") ? 1 : 0)),
  ));
  const [title, unit, search, body] = node.children;
  title.textContent = text("places");
  unit.textContent = text("places_unit", year, number(rows.length), number(found.length));
  Object.assign(search, { placeholder: text("search"), ariaLabel: text("search") });
  body.replaceChildren(table(header, rows));
}

// How far this scenario has been out for places of this size, at the nearest horizon scored.
function pastError(people) {
  const rows = select("errors_by_size", { method: state.scenario }).rows.filter(
    (row) => row.size_from <= people && people < 10 * row.size_from,
  );
  const distance = (row) => Math.abs(row.horizon - (state.year - release.about.base_year));
  const [row] = rows.sort((a, b) => distance(a) - distance(b));
  return row ? text("lede_error", percent(row.median_error_pct), row.horizon) : "";
}
