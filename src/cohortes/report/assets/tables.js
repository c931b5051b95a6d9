// The parts of the page that are text: headline figures, assumptions and notes.
function showHeadlines(node) {
  const base = release.about.base_year;
  const at = (name, year) => selectCurrent(name, { year }).rows[0] ?? {};
  const [now, before] = [at("structure", state.year), at("structure", base)];
  const [people, homes] = [at("population", state.year), selectCurrent("homes").rows.filter((row) => row.year <= state.year)];
  byId("heading").textContent = text("heading", nameOf(state.region), state.year);
  byId("lede").textContent = state.year === base
    ? text("lede_base", number(now.population), base)
    : text("lede", state.scenario, number(now.population), state.year, percent(now.change_pct, "exceptZero"), base)
      + (people.p10 === null ? "" : text("lede_interval", ...[people.p10, people.p90].map((n) => number(Number(n.toPrecision(3))))))
      + pastError(before.population);
  const compared = (id, label, key, shown, rows = [now, before]) => (
    [id, label, rows[0][key] ?? null, shown, text("in_year", shown(rows[1][key]), base)]
  );
  const meanHomes = homes.length ? homes.reduce((sum, row) => sum + row.homes_needed, 0) / homes.length : null;
  const { origin } = release.about;
  const figures = [
    compared("population", text("population"), "population", number),
    compared("aged", text("aged_65_plus_pct"), "aged_65_plus_pct", percent),
    compared("median-age", text("median_age"), "median_age", (value) => number(value, 1)),
    compared("foreign", origin && text(`foreign_${origin}`), "foreign_pct", percent),
    compared("households", text("households"), "households", number, [at("households", state.year), at("households", base)]),
    ["homes", text("homes_a_year"), meanHomes, number, text("mean_of", base, state.year - 1)],
  ];
  node.replaceChildren(...figures.filter(([, label, value]) => label && value !== null).map(
    ([id, label, value, shown, note]) => element(
      "div", {}, element("dt", {}, label),
      element("dd", {}, element("span", { id: `figure-${id}` }, shown(value)), element("small", {}, note)),
    ),
  ));
}

function showVerdict(node) {
  const { rows } = select("verdict");
  node.replaceChildren(...[...new Set(pluck(rows, "horizon"))].map((horizon) => {
    const [best, second] = rows.filter((row) => row.horizon === horizon);
    const sizes = select("errors_by_size", { method: best.method, horizon }).rows.map(
      (row) => text("by_size", number(row.size_from), number(10 * row.size_from), percent(row.median_error_pct)),
    );
    const said = text("verdict", horizon, best.method, percent(best.median_error_pct), percent(second.median_error_pct), second.method);
    return element("p", {}, `${said} ${sizes.join(" ")}`);
  }));
}

function showBasis(node) {
  const [scenario] = select("scenarios", { scenario: state.scenario }).rows;
  const methods = Object.keys(scenario).filter((key) => key.endsWith("_method")).map((key) => [text(key), scenario[key]]);
  const stated = select("assumptions", { scenario: state.scenario }).rows.map((row) => [
    row.parameter, nameOf(row.place), ...[row.sex, row.origin].map((word) => (word === "all" ? "" : word)), row.year,
    row.value.toLocaleString(state.lang, { maximumFractionDigits: 4 }),
  ]);
  const notes = select("notes", { scenario: ["observed", state.scenario] }).rows.map((row) => [row.topic, row.note].map(translated));
  const header = (...keys) => keys.map((key) => text(key));
  const panel = (size, title, ...body) => element("article", { class: `card ${size}` }, element("h3", {}, text(title)), ...body);
  node.replaceChildren(
    panel("", "methods", element("p", { class: "unit" }, scenario.description), table(header("component", "method"), methods)),
    panel("", "assumptions", stated.length
      ? table(header("parameter", "place", "sex", "origin", "year", "value"), stated)
      : element("p", { class: "unit" }, text("no_assumptions"))),
    panel("wide", "notes", table(header("topic", "note"), notes)),
  );
}
