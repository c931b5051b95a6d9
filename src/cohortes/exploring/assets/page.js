// The reader's choices, the levers that they have moved, and the latest answer.
const state = { lang: navigator.language.startsWith("es") ? "es" : "en", region: "", scenario: "", year: 0 };
const release = {};
let moved = {};
let answer = null;
let asking = null;

// Each lever's decimals, and its range around the starting scenario's row.
const LEVERS = {
  total_fertility: [2, () => [0.5, 3.5]],
  life_expectancy: [1, (row) => [row.life_expectancy - 8, row.life_expectancy + 8]],
  net_migration: [0, (row) => [row.net_migration - row.population / 50, row.net_migration + row.population / 50]],
  homes_built: [0, (row) => [0, Math.max(2 * row.homes_built, row.population / 50)]],
};
const future = (side) => side.yearly.filter((row) => !row.is_past);
const inYear = (side, year) => future(side).find((row) => row.year === year);

function assumptions() {
  return Object.entries(moved).map(([parameter, value]) => ({
    parameter, value, region: state.region,
    year: parameter === "homes_built" ? release.about.base_year : state.year - 1,
  }));
}

async function ask() {
  asking?.abort();
  const controller = (asking = new AbortController());
  document.body.setAttribute("aria-busy", true);
  byId("lede").textContent = text("working");
  const body = JSON.stringify({ based_on: state.scenario, region: state.region, year: state.year, assumptions: assumptions() });
  const found = await fetch("what-if", { method: "POST", body, signal: controller.signal })
    .then((response) => response.json())
    .catch(() => ({ error: text("no_answer") }));
  if (controller !== asking) return;
  byId("error").textContent = found.error ?? "";
  answer = found.error ? answer : found;
  await show();
  if (controller === asking) document.body.setAttribute("aria-busy", false);
}

function showLevers() {
  const row = inYear(answer.start, state.year - 1);
  for (const [name, [decimals, range]] of Object.entries(LEVERS)) {
    const input = byId(name);
    const label = input.parentNode;
    label.hidden = !row || row[name] === null;
    if (label.hidden) continue;
    const [min, max] = range(row).map((end) => end.toFixed(decimals));
    Object.assign(input, { min, max, step: 10 ** -decimals, value: moved[name] ?? row[name] });
    label.classList.toggle("moved", name in moved);
    label.querySelector("span").textContent = text(`lever_${name}`, state.year - 1);
    label.querySelector("output").textContent = number(Number(input.value), decimals);
  }
}

function overYears(key) {
  const known = (rows) => rows.filter((row) => row[key] !== null);
  const past = known(recent(answer.start.yearly.filter((row) => row.is_past)));
  const traces = [
    line(past, key, text("observed"), INK),
    line(known(future(answer.start)), key, state.scenario, GREY),
    line(known(future(answer.what_if)), key, text("changed"), BLUE, { width: 3 }),
  ];
  return traces[2].x.length ? plotted(traces, overTime()) : null;
}

function pyramids() {
  const traces = [["male", -1], ["female", 1]].flatMap(([sex, sign]) => {
    const [before, now] = [answer.start, answer.what_if].map((side) => side.pyramid.filter((row) => row.sex === sex));
    return [{
      type: "bar", orientation: "h", width: 4.4, marker: { color: BLUE }, name: text("changed"), showlegend: sign > 0,
      y: now.map((row) => row.age_from + 2.5), x: now.map((row) => sign * row.population),
      hovertext: now.map((row) => number(row.population)), hoverinfo: "text",
    }, {
      mode: "lines", line: { color: INK, width: 1.4 }, name: plain(state.scenario), showlegend: sign > 0, hoverinfo: "skip",
      y: before.flatMap((row) => [row.age_from, row.age_from + 5]),
      x: before.flatMap((row) => Array(2).fill(sign * row.population)),
    }];
  });
  const side = (sex, x) => ({ text: `<b>${text(sex)}</b>`, x, y: 1, xref: "paper", yref: "paper", showarrow: false });
  const layout = { barmode: "relative", annotations: [side("men", 0.02), side("women", 0.98)], xaxis: { showticklabels: false, ticks: "" } };
  return answer.what_if.pyramid.length ? plotted(traces, layout) : null;
}

async function show() {
  document.documentElement.lang = state.lang;
  for (const node of document.querySelectorAll("[data-text]")) node.textContent = text(node.dataset.text);
  byId("banner").textContent = release.about.is_synthetic ? text("banner") : "";
  byId("kicker").textContent = text("kicker", release.about.dataset);
  if (!answer) return;
  const [before, now] = [answer.start, answer.what_if].map((side) => inYear(side, state.year));
  byId("lede").textContent = now ? text("outcome", number(now.population), state.year, number(before.population), state.scenario) : text("no_outcome");
  byId("year").max = Math.max(state.year, ...pluck(future(answer.start), "year"));
  showLevers();
  for (const name of ["scenarios.csv", "assumptions.csv"]) byId(name).textContent = answer[name];
  const charts = { population: overYears("population"), pyramid: pyramids(), households: overYears("households") };
  for (const [name, draw] of Object.entries(charts)) {
    const card = byId(name);
    card.hidden = !draw;
    card.querySelector("h3").textContent = text(name);
    card.querySelector(".unit").textContent = text(`${name}_unit`, state.year);
    card.querySelector(".plot").setAttribute("aria-label", text(name));
    await draw?.(card.querySelector(".plot"));
  }
}

function layOut({ regions, scenarios, base_year: base }) {
  byId("region").append(...regions.map((row) => element("option", { value: row.region }, "\u2003".repeat(row.level) + row.name)));
  byId("scenario").append(...scenarios.map((name) => element("option", { value: name }, name)));
  Object.assign(state, { region: regions[0].region, scenario: scenarios[0], year: base + 15 });
  Object.assign(byId("year"), { min: base + 1, max: state.year, value: state.year });
  byId("year-shown").textContent = state.year;
  byId("year").oninput = (event) => { byId("year-shown").textContent = event.target.value; };
  for (const key of ["region", "scenario", "year"]) {
    byId(key).onchange = (event) => {
      state[key] = key === "year" ? Number(event.target.value) : event.target.value;
      if (key !== "year") moved = {};
      ask();
    };
  }
  byId("levers").append(...Object.keys(LEVERS).map((name) => element("label", { hidden: "" }, element("span"), element("output"), element("input", {
    id: name, type: "range",
    oninput: (event) => {
      moved[name] = Number(event.target.value);
      // Homes are filled by migration, so the two cannot both be stated.
      delete moved[{ homes_built: "net_migration", net_migration: "homes_built" }[name]];
      showLevers();
    },
    onchange: ask,
  }))));
  byId("charts").append(...["population", "pyramid", "households"].map((id) => element(
    "article", { id, class: "card" }, element("h3"), element("p", { class: "unit" }), element("div", { class: "plot", role: "img" }),
  )));
  byId("reset").onclick = () => { moved = {}; ask(); };
  byId("language").onclick = () => { state.lang = LANGUAGES.find((lang) => lang !== state.lang); show(); };
}

fetch("about").then((response) => response.json()).then((about) => {
  layOut((release.about = about));
  show();
  ask();
});
