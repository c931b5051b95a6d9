// The page's sections, its controls, and the selection that the address keeps.
const SECTIONS = {
  people: { population: () => fanCard("population", "population"), pyramid: pyramidCard },
  territory: { map: mapCard, ranking: rankingCard },
  change: { components: componentsCard, vital: () => flowsCard("vital", ["births", "deaths"]) },
  housing: { households: () => fanCard("households", "households"), homes: homesCard },
  derived: { derived: derivedCard },
  rates: {
    fertility: () => fanCard("fertility", "total_fertility"),
    fertility_by_age: () => calendarCard("fertility_by_age", ["births_per_1000_women"]),
    life_expectancy: lifeExpectancyCard,
    mortality_by_age: () => calendarCard("mortality_by_age", ["deaths_per_1000"], { type: "log", dtick: 1 }),
    migration: () => flowsCard("migration", ["immigration", "emigration"]),
    migration_by_age: () => calendarCard("migration_by_age", ["immigration", "emigration"]),
    moves: movesCard,
  },
  record: {
    backtest: () => recordCard("backtest", ["median_error_pct"]),
    coverage: () => recordCard("coverage", ["in_80_pct", "in_95_pct"]),
  },
};
const SIZES = { population: "tall", pyramid: "tall", map: "tall", ranking: "tall", moves: "wide", derived: "wide" };
const FIRST_SHOWN = "trend";

function layOut() {
  const section = (key, ...body) => element("section", { id: `section-${key}` }, element("h2", { "data-text": key }), ...body);
  const sections = Object.entries(SECTIONS).map(([key, cards]) => section(
    key,
    key === "territory" ? element("div", { id: "measures", class: "choices" }) : "",
    key === "record" ? element("div", { id: "verdict" }) : "",
    element("div", { class: "cards" }, ...Object.keys(cards).map((id) => emptyCard(id, SIZES[id]))),
  ));
  const basis = section("basis", element("div", { id: "basis", class: "cards" }));
  const sides = section("sides", element(
    "div", { class: "cards" }, ...["scenarios", "places"].map((id) => element("article", { id, class: "card wide" })),
  ));
  byId("main").replaceChildren(element("dl", { id: "figures", class: "figures" }), ...sections, sides, basis);
  const charted = [...release.regions.values()].filter((row) => row.is_charted);
  const options = (parent, depth) => charted.filter((row) => row.parent === parent).flatMap((row) => [
    element("option", { value: row.region }, "\u2003".repeat(depth) + row.name), ...options(row.region, depth + 1),
  ]);
  byId("region").append(...options("", 0), element("option", { id: "found" }));
  byId("scenario").append(...pluck(select("scenarios").rows, "scenario").map((name) => element("option", { value: name }, name)));
  for (const key of ["region", "scenario", "year"]) byId(key).oninput = (event) => choose({ [key]: event.target.value });
  byId("language").onclick = () => choose({ lang: LANGUAGES.find((lang) => lang !== state.lang) });
}

// Whatever the address or a control asks for is brought to the nearest selection that has data.
function settle(wanted) {
  const { region: root, base_year: base } = release.about;
  state.lang = LANGUAGES.includes(wanted.lang) ? wanted.lang : navigator.language.startsWith("es") ? "es" : "en";
  state.measure = MEASURES.includes(wanted.measure) ? wanted.measure : MEASURES[0];
  const future = (region) => select("population", { region }).rows.filter((row) => row.scenario !== "observed");
  state.region = future(wanted.region ?? root).length ? wanted.region ?? root : root;
  const rows = future(state.region);
  const available = new Set(pluck(rows, "scenario"));
  state.scenario = [wanted.scenario, FIRST_SHOWN, ...available].find((name) => available.has(name));
  const years = pluck(ofScenario(rows, state.scenario), "year");
  state.year = nearest(years, Number(wanted.year) || base + 15);
  // A region that is too small to chart is found by search, and has every fifth year.
  const { name, is_charted: isCharted } = release.regions.get(state.region);
  Object.assign(byId("found"), { hidden: isCharted, value: isCharted ? "" : state.region, text: isCharted ? "" : name });
  for (const option of byId("scenario").options) option.disabled = !available.has(option.value);
  Object.assign(byId("year"), { min: base, max: Math.max(...years), step: isCharted ? 1 : 5 });
  for (const key of ["region", "scenario", "year"]) byId(key).value = state[key];
}

let latestShowing = 0;

async function show() {
  const showing = ++latestShowing;
  const { about } = release;
  document.body.setAttribute("aria-busy", true);
  document.documentElement.lang = state.lang;
  for (const node of document.querySelectorAll("[data-text]")) node.textContent = text(node.dataset.text);
  byId("banner").textContent = about.is_synthetic ? text("banner") : "";
  byId("kicker").textContent = text("kicker", about.dataset);
  byId("language").textContent = text("other_language");
  byId("year-shown").textContent = state.year;
  byId("credits").textContent = (about.credit ? text("credit", about.credit.replace(/\.\s*$/, "")) : "") + text("made_with");
  showWarnings(document.querySelector("#warnings ol"));
  showHeadlines(byId("figures"));
  showVerdict(byId("verdict"));
  showMeasures(byId("measures"));
  for (const [key, cards] of Object.entries(SECTIONS)) {
    const contents = Object.entries(cards).map(([id, content]) => [byId(id), content()]);
    for (const [node, content] of contents) node.hidden = !content.data.rows.length;
    const isEmpty = contents.every(([node]) => node.hidden);
    // A measure may have no value in one year, and its buttons must stay to choose another.
    byId(`section-${key}`).hidden = isEmpty && (key !== "territory" || state.measure === MEASURES[0]);
    await Promise.all(contents.filter(([node]) => !node.hidden).map(([node, content]) => fillCard(node, content)));
    // The page answers between sections, and a slider that has moved on need not wait for the rest.
    await new Promise((resume) => setTimeout(resume));
    if (showing !== latestShowing) return;
  }
  showScenarios(byId("scenarios"));
  showPlaces(byId("places"));
  showBasis(byId("basis"));
  document.body.setAttribute("aria-busy", false);
}

function choose(changes) {
  settle({ ...state, ...changes });
  history.replaceState(null, "", `#${new URLSearchParams(state)}`);
  show();
}

function followAddress() {
  settle(Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
  show();
}

// Plotly does not redraw for paper, so its charts are scaled to the sheet.
addEventListener("beforeprint", () => {
  for (const svg of document.querySelectorAll(".main-svg")) {
    svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  }
});
addEventListener("afterprint", () => document.querySelectorAll(".main-svg").forEach((svg) => svg.removeAttribute("viewBox")));

load().then(() => {
  layOut();
  followAddress();
  addEventListener("hashchange", followAddress);
});
